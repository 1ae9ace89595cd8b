/** The MCPTT clients that the gateway serves itself, and who may be one (TS 24.379 7.3). */
package iwf.core.clients;
