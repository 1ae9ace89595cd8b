/** A simulated MCPTT system: a server with its groups and its phones. */
package iwf.lab.mcptt;
