/**
 * JAIN-SIP, made into a user agent that never blocks and never asks DNS (RFC 3261, RFC 6026).
 *
 * <p><b>JAIN-SIP</b> parses and encodes messages, and runs the client and server transactions:
 * matching, retransmission, timers, and the ACK of a refusal. The classes named {@code Jain*}
 * confine it to our loop, clock and sockets. A message comes in through {@code Sockets}, {@code
 * MessageParser}, {@code Inbox} and {@code Gate}, passes through JAIN-SIP, and comes out at {@code
 * Dispatcher}.
 *
 * <p><b>What stays ours</b>, and why:
 *
 * <ul>
 *   <li>Sockets, on Netty. JAIN-SIP connects, and looks names up, in the caller's thread.
 *   <li>Dialogs, and so the 2xx to an INVITE and its ACK. JAIN-SIP's wait on semaphores, start a
 *       thread for a re-INVITE, and choose the next hop from names that no DNS knows.
 *   <li>Headers that transactions do not read, which stay text until someone asks. JAIN-SIP would
 *       lose {@code Expires: 4294967295}.
 *   <li>Multipart bodies, through Mime4j. JAIN-SIP corrupts binary parts.
 *   <li>Admission and limits. JAIN-SIP's own make the caller wait, or drop requests at random.
 * </ul>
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
