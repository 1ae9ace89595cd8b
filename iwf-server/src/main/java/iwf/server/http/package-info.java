/** The HTTP API and the console's files. They run on an event loop that carries no call. */
package iwf.server.http;
