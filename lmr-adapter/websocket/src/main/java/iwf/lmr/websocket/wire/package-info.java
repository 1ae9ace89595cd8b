/** The messages of docs/websocket.md, as text and bytes. */
package iwf.lmr.websocket.wire;
