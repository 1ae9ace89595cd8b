/** The messages of docs/adapters/websocket.md, as text and bytes. */
package iwf.lmr.websocket.wire;
