package iwf.core.directory;

/** One user's radio. */
public record Radio(McpttId user, RadioSystem system, int unit) {}
