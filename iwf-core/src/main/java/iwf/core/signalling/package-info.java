/**
 * What the core and MCPTT signalling say to each other, in words that are not SIP's.
 *
 * <p>Signalling implements {@link iwf.core.signalling.Signalling} and {@link
 * iwf.core.signalling.Dialog}. Their methods may be called from any thread, never block, and never
 * call back before they return. It calls {@link iwf.core.signalling.Switchboard} and the event
 * interfaces from its own threads, in order for each dialog; the server carries those calls over to
 * the event loop that owns the group.
 */
package iwf.core.signalling;
