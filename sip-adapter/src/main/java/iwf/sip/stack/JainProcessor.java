package iwf.sip.stack;

import gov.nist.core.HostPort;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import java.io.IOException;
import java.net.InetAddress;

/**
 * Stands for our {@link Sockets} behind JAIN-SIP's listening point. Every transaction is given its
 * channel, so JAIN-SIP may open none: no name in a message can lead to a look-up or a connection.
 */
final class JainProcessor extends MessageProcessor {
  JainProcessor(SIPTransactionStack stack, InetAddress host, int port, String transport) {
    super(host, port, transport, stack);
  }

  @Override
  public MessageChannel createMessageChannel(HostPort target) throws IOException {
    throw new IOException("JAIN-SIP may not open a channel to " + target);
  }

  @Override
  public MessageChannel createMessageChannel(InetAddress host, int port) throws IOException {
    throw new IOException("JAIN-SIP may not open a channel to " + host);
  }

  @Override
  public SIPTransactionStack getSIPStack() {
    return sipStack;
  }

  @Override
  public void start() {}

  @Override
  public void stop() {}

  @Override
  public int getDefaultTargetPort() {
    return SipUri.DEFAULT_PORT;
  }

  @Override
  public boolean isSecure() {
    return false;
  }

  @Override
  public int getMaximumMessageSize() {
    return SipMessage.MAX_SIZE;
  }

  @Override
  public boolean inUse() {
    return sipStack.isAlive();
  }
}
