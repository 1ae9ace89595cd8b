package iwf.sip.stack;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.RawMessageChannel;
import gov.nist.javax.sip.stack.SIPTransaction;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import gov.nist.javax.sip.stack.ServerRequestInterface;
import gov.nist.javax.sip.stack.ServerResponseInterface;
import iwf.sip.stack.SipAddress.Transport;
import java.net.InetAddress;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A {@link Link} as one JAIN-SIP transaction sees it. A retransmission is not encoded again. */
final class JainChannel extends MessageChannel implements RawMessageChannel {
  private final Link link;
  private final Consumer<byte[]> out;
  private @Nullable SIPMessage encoded;
  private byte[] octets = {};

  JainChannel(MessageProcessor processor, Link link, Consumer<byte[]> out) {
    this.messageProcessor = processor;
    this.link = link;
    this.out = out;
  }

  /** The link that a message came by. */
  static Link arrival(SIPMessage received) {
    return (Link) received.getApplicationData();
  }

  Link link() {
    return link;
  }

  /** Gives JAIN-SIP a message that arrived. Its listener has heard by the time this returns. */
  @Override
  public void processMessage(SIPMessage message) {
    message.setApplicationData(link);
    message.setRemoteAddress(getPeerInetAddress());
    message.setRemotePort(getPeerPort());
    if (message instanceof SIPRequest request) {
      ServerRequestInterface taker = getSIPStack().newSIPServerRequest(request, this);
      thenUnlock(taker, () -> taker.processRequest(request, this));
    } else if (message instanceof SIPResponse response) {
      ServerResponseInterface taker = getSIPStack().newSIPServerResponse(response, this);
      thenUnlock(taker, () -> taker.processResponse(response, this));
    }
  }

  /** JAIN-SIP hands a transaction over locked, or null if the message is to be ignored. */
  private static void thenUnlock(@Nullable Object taker, Runnable process) {
    if (taker instanceof SIPTransaction transaction) {
      try {
        process.run();
      } finally {
        transaction.releaseSem();
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // A retransmission is the very same message.
  byte[] encode(SIPMessage message) {
    if (message != encoded) {
      octets = SipMessage.encode(message);
      encoded = message;
    }
    return octets;
  }

  /** Where its octets leave. */
  Consumer<byte[]> out() {
    return out;
  }

  void send(byte[] message) {
    out.accept(message);
  }

  @Override
  public void sendMessage(SIPMessage message) {
    send(encode(message));
  }

  @Override
  public void sendMessage(SIPMessage message, InetAddress host, int port) {
    sendMessage(message);
  }

  @Override
  protected void sendMessage(byte[] message, InetAddress host, int port, boolean reconnect) {
    send(message);
  }

  /** A connection outlives its transactions. */
  @Override
  public void close() {}

  @Override
  public SIPTransactionStack getSIPStack() {
    return messageProcessor.getSIPStack();
  }

  @Override
  public String getTransport() {
    return link.remote().transport().name();
  }

  @Override
  public boolean isReliable() {
    return link.remote().transport() != Transport.UDP;
  }

  @Override
  public boolean isSecure() {
    return link.remote().isSecure();
  }

  @Override
  public String getKey() {
    return link.remote().toString();
  }

  @Override
  public String getViaHost() {
    return link.local().host().getHostAddress();
  }

  @Override
  public int getViaPort() {
    return link.local().address().getPort();
  }

  @Override
  protected String getPeerProtocol() {
    return getTransport();
  }

  @Override
  public String getPeerAddress() {
    return getPeerInetAddress().getHostAddress();
  }

  @Override
  protected InetAddress getPeerInetAddress() {
    return link.remote().host();
  }

  @Override
  public int getPeerPort() {
    return link.remote().address().getPort();
  }

  @Override
  public InetAddress getPeerPacketSourceAddress() {
    return getPeerInetAddress();
  }

  @Override
  public int getPeerPacketSourcePort() {
    return getPeerPort();
  }
}
