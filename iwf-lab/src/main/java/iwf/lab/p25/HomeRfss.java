package iwf.lab.p25;

import static iwf.lab.p25.P25System.NAME;
import static java.util.Objects.requireNonNull;

import iwf.lab.p25.Registrations.Binding;
import iwf.lab.radio.Radios;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Mailbox;
import iwf.lab.site.Site;
import iwf.lmr.api.CallTerms;
import iwf.lmr.p25.wire.Parameters;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.Priority;
import iwf.lmr.p25.wire.Rejection;
import iwf.lmr.p25.wire.Sdp;
import iwf.sip.stack.Hop;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.Loop;
import iwf.sip.stack.NameAddress;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipAddress;
import iwf.sip.stack.SipMessage;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import iwf.sip.stack.SipStack;
import iwf.sip.stack.SipUser;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The simulated home's SIP: registrations, a call for each talkgroup, and private calls. */
final class HomeRfss implements SipUser, Loop {
  /** How the gateway's requests for the channel, and its emergencies, are answered. */
  record Policy(Duration grantDelay, boolean withWait, boolean deny, boolean emergencies) {}

  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  final Registrations registrations = new Registrations();
  final Mailbox<RadioCall> callsToRadios = new Mailbox<>("the called radios");
  volatile Policy policy = new Policy(Duration.ZERO, false, false, true);

  private final Site site;
  private final Radios radios;
  private final SipStack stack;
  private final int port;
  private final Map<Integer, Leg> legs = new HashMap<>();
  private final Map<Integer, CallMarker> markers = new ConcurrentHashMap<>();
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

  /** Any thread may call it. */
  CallMarker marker(int talkgroup) {
    return markers.computeIfAbsent(
        talkgroup, key -> new CallMarker(site, "the call on talkgroup " + key));
  }

  /** Runs an action once the talkgroup has a call, marked if need be, or else fails the result. */
  void withCall(
      int talkgroup, boolean emergency, CompletableFuture<?> result, Consumer<Floor> action) {
    Binding binding = registrations.get(Party.talkgroup(talkgroup));
    if (binding == null) {
      result.completeExceptionally(
          new IllegalStateException("talkgroup " + talkgroup + " is not registered"));
      return;
    }
    Leg leg = legs.computeIfAbsent(talkgroup, key -> new Leg(talkgroup).invite(binding, emergency));
    Consumer<Floor> marked = emergency ? floor -> leg.mark(() -> action.accept(floor)) : action;
    if (leg.connected) {
      marked.accept(leg.call);
    } else {
      leg.waiting.add(new Waiting(result, marked));
    }
  }

  /** Any thread may call it. */
  RadioCall dial(int radio, int unit, CallTerms terms) {
    var call = new RadioCall(site, radio, unit, radio, terms, () -> policy);
    site.execute(() -> call.dial(stack, registrations.get(Party.unit(unit))));
    return call;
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
    Party party = Party.of(request.to(), NAME).orElse(null);
    boolean invite = request.method().equals("INVITE");
    if (party != null && request.method().equals("REGISTER")) {
      register(transaction, party);
    } else if (invite && media(request).isEmpty()) {
      transaction.refuse(488, "codec");
    } else if (Priority.isEmergency(request, false) && !policy.emergencies()) {
      refuse(transaction, Rejection.UNSUPPORTED);
    } else if (invite && party != null && party.isUnit()) {
      callRadio(transaction, party.id());
    } else if (!invite || party == null || registrations.get(party) == null) {
      refuse(transaction, Rejection.UNKNOWN_GROUP);
    } else if (legs.containsKey(party.id()) && !legs.get(party.id()).connected) {
      refuse(transaction, Rejection.COLLIDING_CALL);
    } else {
      answer(transaction, party.id());
    }
  }

  @Override
  public boolean admits(InetAddress host) {
    return host.isLoopbackAddress();
  }

  @Override
  public String sentBy(Hop local, Hop remote) {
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

  private void register(ServerTransaction transaction, Party party) {
    SipRequest request = transaction.request();
    Binding before = registrations.get(party);
    Optional<NameAddress> contact = request.address("Contact");
    if (contact.isEmpty()) {
      // A query (RFC 3261 10.2.3).
      SipResponse ok = transaction.response(200);
      transaction.send(before == null ? ok : ok.add("Contact", "<" + before.contact() + ">"));
      return;
    }
    long expires = request.number("Expires").orElse(0);
    transaction.send(ok(transaction, party).add("Expires", Long.toString(expires)));
    if (expires == 0) {
      site.report(Kind.DEREGISTERED, "the gateway leaves " + party);
      registrations.set(party, null);
      return;
    }
    if (before == null) {
      site.report(Kind.REGISTERED, "the gateway registers " + party);
    }
    registrations.set(party, new Binding(contact.get().uri().toString(), transaction.source()));
  }

  private void callRadio(ServerTransaction invite, int radio) {
    Party caller = Party.of(invite.request().from(), NAME).orElse(null);
    if (caller == null || registrations.get(caller) == null) {
      refuse(invite, Rejection.CALLER_NOT_REGISTERED);
      return;
    }
    CallTerms terms =
        Parameters.of(invite.request())
            .terms(Parameters.UNSTATED)
            .withUrgency(Priority.of(invite.request()));
    var call = new RadioCall(site, caller.id(), radio, radio, terms, () -> policy);
    call.offer(invite);
    callsToRadios.put(call);
  }

  private void answer(ServerTransaction invite, int talkgroup) {
    clear(talkgroup);
    var leg = new Leg(talkgroup);
    legs.put(talkgroup, leg);
    InviteSession session = InviteSession.answer(invite, next -> invite.source(), leg);
    leg.session = session;
    session.accept(ok(invite, Party.talkgroup(talkgroup)).body(leg.call.media().toBody()));
    marker(talkgroup).set(Priority.isEmergency(invite.request(), false));
    leg.connect(media(invite.request()).orElseThrow(), "the gateway");
  }

  private static void refuse(ServerTransaction transaction, Rejection rejection) {
    transaction.refuse(rejection.response(transaction, NAME), "lab");
  }

  private static SipResponse ok(ServerTransaction transaction, Party party) {
    return transaction.response(200).add("Contact", party.contact(NAME, NAME));
  }

  static Optional<Sdp> media(SipMessage message) {
    return Sdp.of(message, Sdp.USUAL_CODEC, LOOPBACK);
  }

  private record Waiting(CompletableFuture<?> result, Consumer<Floor> action) {}

  private final class Leg implements InviteSession.Listener {
    final int talkgroup;
    final Floor call;
    final List<Waiting> waiting = new ArrayList<>();
    @Nullable InviteSession session;
    boolean connected;

    Leg(int talkgroup) {
      this.talkgroup = talkgroup;
      this.call = new Floor(site, radios, talkgroup, Floor.GROUP_HOME_SSRC, () -> policy);
    }

    Leg invite(Binding binding, boolean emergency) {
      marker(talkgroup).set(emergency);
      Party group = Party.talkgroup(talkgroup);
      SipRequest invite =
          SipRequest.of("INVITE", binding.contact(), group.uri(NAME), group.uri(NAME))
              .add("Contact", group.contact(NAME, NAME))
              .body(call.media().toBody());
      Priority.add(invite, CallMarker.LEVEL, emergency);
      session = InviteSession.call(stack, invite, binding.hop(), next -> binding.hop(), this);
      return this;
    }

    void mark(Runnable then) {
      marker(talkgroup)
          .change(true, requireNonNull(session), Party.talkgroup(talkgroup), call, then);
    }

    @Override
    public void request(ServerTransaction transaction) {
      marker(talkgroup)
          .requested(
              transaction,
              requireNonNull(session),
              Party.talkgroup(talkgroup),
              call,
              policy.emergencies());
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
      if (legs.remove(talkgroup, this)) {
        marker(talkgroup).set(false);
      }
      call.close();
      waiting.forEach(each -> each.result().completeExceptionally(new IOException(cause)));
    }
  }
}
