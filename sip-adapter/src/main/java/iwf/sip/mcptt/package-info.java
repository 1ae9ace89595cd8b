/**
 * MCPTT signalling between servers (TS 29.379, TS 24.379), to and from the core's words. {@link
 * iwf.sip.mcptt.McpttSignalling} is the way in. All else lives on its one thread.
 */
package iwf.sip.mcptt;
