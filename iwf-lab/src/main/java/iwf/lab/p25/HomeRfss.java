package iwf.lab.p25;

import static iwf.lab.p25.P25System.NAME;
import static java.util.Objects.requireNonNull;

import iwf.lab.p25.Registrations.Binding;
import iwf.lab.radio.Radios;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Site;
import iwf.lmr.p25.wire.Sdp;
import iwf.sip.stack.Hop;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.Loop;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipAddress;
import iwf.sip.stack.SipMessage;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import iwf.sip.stack.SipStack;
import iwf.sip.stack.SipUser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The simulated home's SIP: registrations, and a call for each talkgroup. */
final class HomeRfss implements SipUser, Loop {
  /** How the gateway's requests for the channel are answered. */
  record Policy(Duration grantDelay, boolean withWait, boolean deny) {}

  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  final Registrations registrations = new Registrations();
  volatile Policy policy = new Policy(Duration.ZERO, false, false);

  private final Site site;
  private final Radios radios;
  private final SipStack stack;
  private final int port;
  private final Map<Integer, Leg> legs = new HashMap<>();
  private boolean closed;

  HomeRfss(Site site, Radios radios, int port) throws IOException {
    this.site = site;
    this.radios = radios;
    var listen = new SipAddress(SipAddress.Transport.UDP, LOOPBACK.getHostAddress(), port);
    this.stack = SipStack.open("lab-p25", List.of(listen), this, this);
    this.port = stack.bound().get(0).address().getPort();
    stack.start();
  }

  int port() {
    return port;
  }

  /** Runs an action once the talkgroup has a call, or else fails the result. */
  void withCall(int talkgroup, CompletableFuture<?> result, Consumer<GroupCall> action) {
    Binding binding = registrations.get(talkgroup);
    if (binding == null) {
      result.completeExceptionally(
          new IllegalStateException("talkgroup " + talkgroup + " is not registered"));
      return;
    }
    Leg leg = legs.computeIfAbsent(talkgroup, key -> new Leg(talkgroup).invite(binding));
    if (leg.connected) {
      action.accept(leg.call);
    } else {
      leg.waiting.add(new Waiting(result, action));
    }
  }

  void clear(int talkgroup) {
    Leg leg = legs.get(talkgroup);
    if (leg != null) {
      requireNonNull(leg.session).hangUp();
      leg.ended();
    }
  }

  /** Not on the site's thread. The port is free when this returns. */
  synchronized void close() {
    if (!closed) {
      closed = true;
      CompletableFuture.supplyAsync(() -> stack.stop(Duration.ZERO), site)
          .thenCompose(stopped -> stopped)
          .join();
    }
  }

  @Override
  public void request(ServerTransaction transaction) {
    SipRequest request = transaction.request();
    int talkgroup = NAME.talkgroupOf(request.to().uri().user()).orElse(0);
    if (talkgroup != 0 && request.method().equals("REGISTER")) {
      register(transaction, talkgroup);
    } else if (!request.method().equals("INVITE") || registrations.get(talkgroup) == null) {
      refuse(transaction, 404, "21:Unknown target group");
    } else if (legs.containsKey(talkgroup) && !legs.get(talkgroup).connected) {
      refuse(transaction, 603, "28:Colliding call");
    } else {
      answer(transaction, talkgroup);
    }
  }

  @Override
  public boolean admits(InetAddress host) {
    return host.isLoopbackAddress();
  }

  @Override
  public String sentBy(Hop local) {
    return NAME.toString();
  }

  @Override
  public InetSocketAddress responseAddress(InetSocketAddress source, InetSocketAddress standard) {
    return source;
  }

  @Override
  public void execute(Runnable task) {
    site.execute(task);
  }

  @Override
  public Timer schedule(Duration delay, Runnable task) {
    return site.schedule(delay, task)::run;
  }

  private void register(ServerTransaction transaction, int talkgroup) {
    SipRequest request = transaction.request();
    long expires = request.number("Expires").orElse(0);
    String contact = request.address("Contact").orElseThrow().uri().toString();
    transaction.send(ok(transaction, talkgroup).add("Expires", Long.toString(expires)));
    if (expires == 0) {
      site.report(Kind.DEREGISTERED, "the gateway leaves talkgroup " + talkgroup);
      registrations.set(talkgroup, null);
      return;
    }
    if (registrations.get(talkgroup) == null) {
      site.report(Kind.REGISTERED, "the gateway registers talkgroup " + talkgroup);
    }
    registrations.set(talkgroup, new Binding(contact, transaction.source()));
  }

  private void answer(ServerTransaction invite, int talkgroup) {
    Optional<Sdp> offer = media(invite.request());
    if (offer.isEmpty()) {
      invite.refuse(488, "codec");
      return;
    }
    clear(talkgroup);
    var leg = new Leg(talkgroup);
    legs.put(talkgroup, leg);
    InviteSession session = InviteSession.answer(invite, next -> invite.source(), leg);
    leg.session = session;
    session.accept(ok(invite, talkgroup).body(leg.call.media().toBody()));
    leg.connect(offer.get(), "the gateway");
  }

  private static void refuse(ServerTransaction transaction, int status, String warning) {
    transaction.refuse(
        transaction.response(status).warning(NAME.toString(), "TIA-P25-ISSI-" + warning), "lab");
  }

  private static SipResponse ok(ServerTransaction transaction, int talkgroup) {
    return transaction.response(200).add("Contact", contact(talkgroup));
  }

  private static String contact(int talkgroup) {
    return "<" + NAME.groupUri(talkgroup, NAME) + ">";
  }

  private static Optional<Sdp> media(SipMessage message) {
    return Sdp.of(message, Sdp.USUAL_CODEC, LOOPBACK);
  }

  private record Waiting(CompletableFuture<?> result, Consumer<GroupCall> action) {}

  private final class Leg implements InviteSession.Listener {
    final int talkgroup;
    final GroupCall call;
    final List<Waiting> waiting = new ArrayList<>();
    @Nullable InviteSession session;
    boolean connected;

    Leg(int talkgroup) {
      this.talkgroup = talkgroup;
      try {
        this.call = new GroupCall(site, radios, talkgroup, () -> policy);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    Leg invite(Binding binding) {
      String group = NAME.groupUri(talkgroup);
      SipRequest invite =
          SipRequest.of("INVITE", binding.contact(), group, group)
              .add("Contact", contact(talkgroup))
              .add("Priority", "4;a")
              .body(call.media().toBody());
      session = InviteSession.call(stack, invite, binding.hop(), next -> binding.hop(), this);
      return this;
    }

    void connect(Sdp gateway, String caller) {
      connected = true;
      site.report(Kind.CALL_SET_UP, caller + " sets up a call on talkgroup " + talkgroup);
      call.connect(gateway.address());
      waiting.forEach(each -> each.action().accept(call));
      waiting.clear();
    }

    @Override
    public void accepted(SipResponse response) {
      connect(media(response).orElseThrow(), "the P25 system");
    }

    @Override
    public void refused(SipResponse response) {
      close("the gateway refused the call with " + response.status());
    }

    @Override
    public void failed(ResponseHandler.Failure failure) {
      close("the gateway did not answer the call");
    }

    @Override
    public void ended() {
      site.report(Kind.CALL_CLEARED, "the call on talkgroup " + talkgroup + " is cleared");
      close("the call was cleared");
    }

    private void close(String cause) {
      legs.remove(talkgroup, this);
      call.close();
      waiting.forEach(each -> each.result().completeExceptionally(new IOException(cause)));
    }
  }
}
