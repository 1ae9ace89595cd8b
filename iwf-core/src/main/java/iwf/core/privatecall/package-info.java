/**
 * Private calls (TS 24.379 11.1, TS 29.379 11).
 *
 * <p>{@code Exchange} takes every event. A call to a radio passes {@code Admission} and then is a
 * {@code Ringing}; a call from one is a {@code Dialling}. Either ends in a {@code Conversation},
 * which joins a {@code RadioParty} to a {@code PhoneParty}, or to a second radio after a
 * forwarding.
 */
package iwf.core.privatecall;
