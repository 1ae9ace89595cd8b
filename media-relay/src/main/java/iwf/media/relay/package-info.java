/**
 * Holds speech and plays it.
 *
 * <pre>
 * Inlet ─▶ Recording ─────────────────────────────┬─▶ Player ─▶ Outlet     on the group's loop
 *              └─▶ Transcoder ─▶ Rendition, ... ──┘   (one for each listener)
 *                  on a codec thread: one decoder, and one encoder for each Target
 * </pre>
 */
package iwf.media.relay;
