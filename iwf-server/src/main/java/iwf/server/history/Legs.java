package iwf.server.history;

import iwf.core.floor.FloorMessage;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Refusal;
import iwf.media.floor.FloorCodec;
import iwf.server.history.CallRecord.Kind;
import iwf.server.history.CallRecord.Layer;
import iwf.server.history.CallRecord.Party;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the call of each packet, on the {@link Scribe}'s thread. Signalling says which Call-ID is
 * which leg's, the core says which leg is which call's, and our SDP says which ports are which
 * leg's. Those come from different threads in any order, so a packet waits for what is missing.
 */
final class Legs {
  /** How long a leg that is over, or that nobody has claimed, still gathers packets. */
  private static final long LINGER = TimeUnit.SECONDS.toMicros(8);

  /** For a leg whose end was never seen. One that is alive refreshes its session sooner. */
  private static final long FORGOTTEN = TimeUnit.HOURS.toMicros(24);

  private static final int MAX_DIALOGS = 50_000;
  private static final int MAX_HELD = 32;

  private static final ClassValue<String> FLOOR_LABELS =
      new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> message) {
          return "Floor " + message.getSimpleName().replaceAll("(?<=[a-z])(?=[A-Z])", " ");
        }
      };

  /** Something that is not known yet, and what is to be done with it once it is. */
  private static final class Awaited<T> {
    private final List<Consumer<T>> held = new ArrayList<>();
    private @Nullable T value;

    void then(Consumer<T> work) {
      if (value != null) {
        work.accept(value);
      } else if (held.size() < MAX_HELD) {
        held.add(work);
      }
    }

    void set(T known) {
      value = known;
      held.forEach(work -> work.accept(known));
      held.clear();
    }
  }

  private static final class Leg {
    final Awaited<Dossier> call = new Awaited<>();
    String lane = CallRecord.MCPTT;
    @Nullable Party party;
    @Nullable Refusal refusal;

    /** Until it is answered. */
    @Nullable SipText invite;

    String inviteCseq = "";
    boolean incoming;
    boolean over;
    long seenAt;

    void record(Consumer<Dossier> work) {
      call.then(
          first -> {
            call.value = first.latest();
            work.accept(call.value);
          });
    }

    /** A peer's lane may hold many members' legs. */
    String label(String what, boolean sent) {
      return party == null ? what : what + (sent ? ", to " : ", from ") + party;
    }
  }

  /** A pair of media ports, for as long as one leg has it. */
  static final class Ports {
    private final Awaited<Leg> leg = new Awaited<>();
  }

  private record Doubt(long time, String callId, Leg leg) {}

  private final Records records;
  private final Map<Dialog, Leg> byDialog = new WeakHashMap<>();
  private final Map<String, Leg> byCallId = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<Integer, Ports> unclaimed = new HashMap<>();
  private final Deque<Doubt> doubts = new ArrayDeque<>();

  Legs(Records records) {
    this.records = records;
  }

  void named(Dialog dialog, String callId, String peer) {
    Leg leg =
        byDialog.computeIfAbsent(
            dialog, none -> Objects.requireNonNullElseGet(byCallId.get(callId), Leg::new));
    leg.lane = peer;
    byCallId.put(callId, leg);
  }

  void claim(Dialog dialog, Dossier call, @Nullable Party party) {
    Leg leg = byDialog.computeIfAbsent(dialog, none -> new Leg());
    leg.party = party;
    if (party != null) {
      call.mention(party);
      call.involved.add(party.id());
    }
    leg.call.set(call);
  }

  void refused(Dialog dialog, Refusal refusal) {
    Optional.ofNullable(byDialog.get(dialog)).ifPresent(leg -> leg.refusal = refusal);
  }

  void opened(int speechPort, Ports ports) {
    unclaimed.put(speechPort, ports);
  }

  void sip(Packet masked) {
    SipText message = new SipText(masked.octets());
    String callId = message.callId();
    Leg leg = message.opensCall() ? invited(callId, message, masked) : byCallId.get(callId);
    if (leg == null) {
      return;
    }
    leg.seenAt = masked.time();
    if (masked.sent()) {
      message
          .speechPort()
          .ifPresent(
              port ->
                  Optional.ofNullable(unclaimed.remove(port))
                      .ifPresent(ports -> ports.leg.set(leg)));
    }
    int status = message.status();
    String method = message.method();
    if (method.equals("OPTIONS") && status < 300) {
      return; // One a minute, for as long as the leg lasts.
    }
    boolean answers = status >= 200 && leg.invite != null && message.cseq().equals(leg.inviteCseq);
    String why =
        status < 300
            ? null
            : answers && leg.refusal != null ? Reasons.of(leg.refusal) : message.reason();
    leg.record(
        call ->
            call.message(
                masked, Layer.SIP, leg.lane, leg.label(message.label(), masked.sent()), why));
    if (answers) {
      answered(leg, masked.time(), why);
    }
    if (!leg.over && (method.equals("BYE") || (answers && why != null))) {
      leg.over = true;
      doubts.add(new Doubt(masked.time(), callId, leg));
    }
  }

  private Leg invited(String callId, SipText invite, Packet packet) {
    Leg leg = byCallId.get(callId);
    if (leg != null && leg.inviteCseq.equals(invite.cseq()) && !packet.sent()) {
      return leg;
    }
    if (leg == null || (leg.over && !packet.sent())) {
      leg = new Leg();
      leg.lane = packet.remote().getAddress().getHostAddress();
      byCallId.put(callId, leg);
      doubts.add(new Doubt(packet.time(), callId, leg));
    }
    leg.invite = invite;
    leg.inviteCseq = invite.cseq();
    leg.incoming = !packet.sent();
    leg.over = false;
    return leg;
  }

  /** {@code why} is null if the INVITE was accepted. */
  private void answered(Leg leg, long time, @Nullable String why) {
    SipText invite = Objects.requireNonNull(leg.invite);
    leg.invite = null;
    if (why == null) {
      leg.record(call -> call.unreached.remove(leg.party));
      return;
    }
    if (leg.incoming && leg.call.value == null) {
      // It never reached the core, so no other record tells of it.
      Dossier own = records.open(invite.isPrivateCall() ? Kind.PRIVATE : Kind.GROUP);
      own.between(
          invite.caller().map(records::party).orElse(null),
          invite.target().map(records::party).orElse(null));
      leg.call.set(own);
    }
    leg.record(
        call -> {
          if (!call.hasStarted()) {
            // The core's own word comes first. Of a group's invitations, only it knows the last.
            if (leg.refusal != null
                || (call.isBeingSetUp() && (leg.incoming || call.kind == Kind.PRIVATE))) {
              call.fail(time, why);
            }
          } else if (leg.incoming) {
            call.countLoss(why);
            call.note(time, (leg.party == null ? leg.lane : leg.party) + " could not join", why);
          }
        });
  }

  void speech(Ports ports, Packet packet) {
    ports.leg.then(leg -> leg.record(call -> call.speech(packet)));
  }

  void floor(Ports ports, Packet packet) {
    FloorCodec.read(
        ByteBuffer.wrap(packet.octets()),
        read ->
            ports.leg.then(leg -> leg.record(call -> floor(call, leg, packet, read.message()))));
  }

  private void floor(Dossier call, Leg leg, Packet packet, FloorMessage message) {
    String label = FLOOR_LABELS.get(message.getClass());
    String why = null;
    if (message instanceof FloorMessage.Taken taken && taken.talker() != null) {
      label += " by " + records.party(taken.talker());
    } else if (message instanceof FloorMessage.Deny deny) {
      why = Reasons.of(deny);
      if (packet.sent()) {
        call.talk(packet.time(), leg.party, CallRecord.MCPTT, null).lose("Not heard. " + why);
        call.countLoss(why);
      }
    } else if (message instanceof FloorMessage.Revoke revoke) {
      why = Reasons.of(revoke);
      Dossier.Talk talk =
          call.recent()
              .filter(one -> one.isAired() && Objects.equals(one.talker, leg.party))
              .findFirst()
              .orElse(null);
      if (packet.sent()
          && talk != null
          && !talk.cut
          && revoke.cause() != FloorMessage.Revoke.NO_PERMISSION) {
        talk.cut = true;
        talk.lose("Cut off. " + why);
        call.countLoss(why);
      }
    }
    call.message(packet, Layer.FLOOR, leg.lane, leg.label(label, packet.sent()), why);
  }

  void packetRefused(Ports ports, long time, boolean floor, String cause) {
    String why = "A " + (floor ? "floor control" : "speech") + " packet " + cause + ".";
    ports.leg.then(
        leg ->
            leg.record(
                call -> {
                  call.arrow(
                      time,
                      Layer.FLOOR,
                      leg.lane,
                      CallRecord.GATEWAY,
                      leg.label("Packet refused", false),
                      why);
                  call.countLoss(why);
                }));
  }

  void sweep(long now) {
    // A weak map lets go of dead dialogs' legs only when it is used.
    var unused = byDialog.size();
    while (!doubts.isEmpty() && now - doubts.element().time() > LINGER) {
      Doubt doubt = doubts.remove();
      Leg leg = doubt.leg();
      if (leg.over || leg.call.value == null) {
        byCallId.remove(doubt.callId(), leg);
      }
    }
    for (Iterator<Leg> legs = byCallId.values().iterator(); legs.hasNext(); ) {
      long seenAt = legs.next().seenAt;
      if (byCallId.size() <= MAX_DIALOGS && (seenAt == 0 || now - seenAt < FORGOTTEN)) {
        break;
      }
      legs.remove();
    }
  }
}
