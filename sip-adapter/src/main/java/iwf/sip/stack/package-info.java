/**
 * A SIP user agent that never blocks and never asks DNS (RFC 3261, RFC 6026).
 *
 * <p>JAIN-SIP parses the start line, addresses, Via and CSeq. Every other header stays text, so
 * {@code Expires: 4294967295} survives. Its transports and transactions are not used: they connect,
 * look names up and wait in the caller's thread, on a clock that a test cannot move.
 *
 * <p><b>Threads.</b> A stack has one thread, for sockets and parsing. Transactions and dialogs live
 * on the {@link iwf.sip.stack.Loop} that its user provides: call every method there, and every
 * callback comes there, in order. No callback comes before the call that causes it has returned.
 *
 * <pre>{@code
 * SipStack stack = SipStack.open("issi", List.of(listen), loop, user); // binds; not on a loop
 * stack.start();
 *
 * // A request outside any dialog.
 * stack.send(SipRequest.of("REGISTER", uri, from, to).add("Expires", "3600"), hop, handler);
 *
 * // A call out.
 * SipRequest invite = SipRequest.of("INVITE", uri, from, to).add("Contact", contact).body(sdp);
 * InviteSession out = InviteSession.call(stack, invite, hop, next -> hop, listener);
 *
 * // A call in, from SipUser.request(transaction).
 * InviteSession in = InviteSession.answer(transaction, next -> hop, listener);
 * in.accept(transaction.response(200).add("Contact", contact).body(sdp));
 *
 * in.hangUp();
 * stack.stop(Duration.ofSeconds(1));
 * }</pre>
 */
package iwf.sip.stack;
