/** The listening socket and its connections, on a Netty thread of their own. */
package iwf.lmr.websocket.net;
