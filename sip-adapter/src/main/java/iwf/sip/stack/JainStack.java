package iwf.sip.stack;

import gov.nist.core.net.SecurityManagerProvider;
import gov.nist.javax.sip.EventWrapper;
import gov.nist.javax.sip.ListeningPointImpl;
import gov.nist.javax.sip.SipProviderImpl;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.SIPClientTransaction;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import gov.nist.javax.sip.stack.SIPTransaction;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Properties;
import java.util.TooManyListenersException;
import java.util.function.Consumer;
import javax.net.ssl.KeyManager;
import javax.net.ssl.TrustManager;
import javax.sip.IOExceptionEvent;
import javax.sip.InvalidArgumentException;
import javax.sip.SipException;
import javax.sip.SipListener;
import org.jspecify.annotations.Nullable;

/**
 * JAIN-SIP's stack, confined to one loop. It keeps no thread, socket or clock of its own, and finds
 * every transaction by key: as shipped it searches all of them for each CANCEL and NOTIFY.
 */
final class JainStack extends SipStackImpl {
  private static final MessageProcessor[] NO_PROCESSORS = {};

  final Timers timers;
  private final MessageProcessor processor;
  private final SipProviderImpl provider;
  private long footprint;

  static JainStack create(String name, Timers timers, SipListener listener) {
    try {
      return new JainStack(name, timers, listener);
    } catch (SipException | InvalidArgumentException | TooManyListenersException e) {
      throw new IllegalStateException("JAIN-SIP refuses our settings", e);
    }
  }

  private JainStack(String name, Timers timers, SipListener listener)
      throws SipException, InvalidArgumentException, TooManyListenersException {
    super(settings(name));
    endEventThread();
    this.timers = timers;
    messageProcessorFactory = JainProcessor::new;
    // Nothing binds this address. One listening point stands for all our sockets.
    var point = (ListeningPointImpl) createListeningPoint("0.0.0.0", SipUri.DEFAULT_PORT, "UDP");
    processor = point.getMessageProcessor();
    provider = (SipProviderImpl) createSipProvider(point);
    provider.addSipListener(listener);
  }

  private static Properties settings(String name) {
    Properties settings = new Properties();
    settings.setProperty("javax.sip.STACK_NAME", name);
    settings.setProperty("javax.sip.AUTOMATIC_DIALOG_SUPPORT", "off");
    String nist = "gov.nist.javax.sip.";
    settings.setProperty(nist + "AUTOMATIC_DIALOG_ERROR_HANDLING", "false");
    settings.setProperty(nist + "DELIVER_UNSOLICITED_NOTIFY", "true");
    settings.setProperty(nist + "REENTRANT_LISTENER", "true");
    settings.setProperty(nist + "LINGER_TIMER", "0");
    settings.setProperty(nist + "TIMER_CLASS_NAME", Timers.ForJain.class.getName());
    settings.setProperty(nist + "STACK_LOGGER", JainLog.Slf4j.class.getName());
    settings.setProperty(nist + "SERVER_LOGGER", JainLog.Slf4j.class.getName());
    settings.setProperty(nist + "SECURITY_MANAGER_PROVIDER", NoKeys.class.getName());
    return settings;
  }

  /**
   * A re-entrant listener needs no event thread, yet one is started, and would keep the JVM alive.
   * It notices that it is stopped only after an event, and there is no listener yet to hear this.
   */
  private void endEventThread() {
    getEventScanner().forceStop();
    getEventScanner().addEvent(new EventWrapper(new IOExceptionEvent(this, "", 0, ""), null));
  }

  /** A channel to a link's far end, whose octets leave through {@code out}. */
  JainChannel channel(Link link, Consumer<byte[]> out) {
    return new JainChannel(processor, link, out);
  }

  /**
   * Starts a client transaction. The provider's own way would choose the hop from the URIs, and put
   * a port in the Via, which P25 has without one.
   */
  SIPClientTransaction send(SIPRequest request, JainChannel channel, ClientTransaction owner) {
    SIPClientTransaction transaction = createClientTransaction(request, channel);
    transaction.setApplicationData(owner);
    transaction.addEventListener(provider);
    addTransaction(transaction);
    try {
      transaction.sendMessage(request);
    } catch (IOException e) {
      throw new UncheckedIOException("our channels only queue", e);
    }
    return transaction;
  }

  /** The request that a response answers. JAIN-SIP's key lacks the method (RFC 3261 17.1.3). */
  @Nullable ClientTransaction client(SipResponse response) {
    SIPTransaction found = findTransaction(response.jain, false);
    return found != null && found.getMethod().equals(response.method())
        ? (ClientTransaction) found.getApplicationData()
        : null;
  }

  /** The INVITE whose branch a CANCEL or an ACK bears. */
  @Nullable ServerTransaction invite(SipRequest request) {
    SIPTransaction found = findTransaction(ReceivedRequest.key(request.jain, "INVITE"), true);
    return found == null ? null : (ServerTransaction) found.getApplicationData();
  }

  /** The {@link Footprint} of what the server transactions hold. */
  long footprint() {
    return footprint;
  }

  void footprintGrew(int octets) {
    footprint += octets;
  }

  @Override
  public SIPServerTransaction createServerTransaction(MessageChannel channel) {
    return new JainServerTransaction(this, (JainChannel) channel);
  }

  @Override
  public @Nullable SIPTransaction findTransaction(SIPMessage message, boolean isServer) {
    return findTransaction(message.getTransactionId(), isServer);
  }

  /** Given the INVITE, JAIN-SIP would answer a late CANCEL itself, with no To tag. */
  @Override
  public @Nullable SIPTransaction findCancelTransaction(SIPRequest cancel, boolean isServer) {
    return null;
  }

  /** Only its dialogs need this. */
  @Override
  public @Nullable SIPClientTransaction findSubscribeTransaction(
      SIPRequest notify, ListeningPointImpl point) {
    return null;
  }

  /** Only its dialogs need this, and it throws if the ACK has no branch. */
  @Override
  public @Nullable SIPServerTransaction findTransactionPendingAck(SIPRequest ack) {
    return null;
  }

  /** A transaction that has ended must not take with it a later one of the same branch. */
  @Override
  public void removeTransaction(SIPTransaction ended) {
    if (ended instanceof JainServerTransaction server) {
      server.forgotten();
    }
    if (findTransaction(ended.getTransactionId(), ended instanceof SIPServerTransaction) == ended) {
      super.removeTransaction(ended);
    }
  }

  /** A request to the address of one of these would go to a thread pool, not to the socket. */
  @Override
  protected MessageProcessor[] getMessageProcessors() {
    return NO_PROCESSORS;
  }

  /** JAIN-SIP's own sleeps for a second, and stops a thread pool that all stacks share. */
  @Override
  public void stopStack() {
    toExit = true;
    clientTransactionTable.clear();
    serverTransactionTable.clear();
  }

  /** JAIN-SIP opens no socket, so it need not load the JVM's key and trust stores. */
  public static final class NoKeys implements SecurityManagerProvider {
    @Override
    public void init(Properties settings) {}

    @Override
    public KeyManager[] getKeyManagers(boolean client) {
      return new KeyManager[0];
    }

    @Override
    public TrustManager[] getTrustManagers(boolean client) {
      return new TrustManager[0];
    }
  }
}
