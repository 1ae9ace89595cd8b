package iwf.core.directory;

/** A user, or a functional alias that stands for whoever holds it. */
public record Addressee(McpttId id, boolean isAlias) {
  public static Addressee user(McpttId id) {
    return new Addressee(id, false);
  }
}
