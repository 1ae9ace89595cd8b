package iwf.core.controlling;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.RadioSystem;
import iwf.core.floor.FloorServer;
import iwf.core.floor.Loss;
import iwf.core.floor.Seat;
import iwf.core.radio.Radios;
import iwf.core.signalling.Report;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Talk;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Urgency;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Turns the floor control server's decisions into who is heard where. */
final class CallFloor implements Floor, FloorServer.Call {
  private final GroupContext context;
  private final Radios radios;
  private final List<MemberLeg> legs;
  private final Runnable inactive;
  private final FloorServer server;
  private final Map<MemberLeg, Bench> benches = new LinkedHashMap<>();

  /** A radio has a seat for the length of one transmission. */
  private final Map<Seat, Talk> radioTalks = new LinkedHashMap<>();

  private @Nullable Holder holder;

  /**
   * Starts with an idle floor.
   *
   * @param legs the call's own list, which this class only reads
   */
  CallFloor(
      GroupContext context,
      Radios radios,
      List<MemberLeg> legs,
      boolean broadcast,
      Runnable inactive) {
    this.context = context;
    this.radios = radios;
    this.legs = legs;
    this.inactive = inactive;
    this.server =
        new FloorServer(context.agenda(), context.random(), context.floorRules(), broadcast, this);
  }

  @Override
  public void admit(MemberLeg leg, boolean mayTalk) {
    Bench bench = new Bench(server, leg, mayTalk);
    benches.put(leg, bench);
    leg.sit(bench);
    if (holder != null) {
      bench.main().greet();
      leg.voice().hear(holder.talk(), holder.ssrc());
    }
  }

  @Override
  public OptionalInt welcome(MemberLeg leg, boolean asksForFloor) {
    Seat seat = Objects.requireNonNull(benches.get(leg)).main();
    if (asksForFloor) {
      seat.requestImplicitly();
    } else if (holder == null) {
      seat.greet();
    }
    return holder != null && seat.hasFloor() ? OptionalInt.of(holder.ssrc()) : OptionalInt.empty();
  }

  void reported(MemberLeg leg, Report.Talking talker) {
    Objects.requireNonNull(benches.get(leg)).reported(talker);
  }

  @Override
  public void request(Talk radioTalk, boolean mayTalk) {
    Seat seat = radioTalk.seatAt(server, mayTalk);
    RadioSystem system =
        context.directory().system(Objects.requireNonNull(radioTalk.speaker().system()));
    if (!system.abilities().has(Abilities.Feature.ARBITRATION)) {
      seat.cannotBeSilenced();
    }
    radioTalks.put(seat, radioTalk);
    seat.requestLocally();
  }

  @Override
  public void release(Talk radioTalk) {
    for (Seat seat : List.copyOf(radioTalks.keySet())) {
      if (radioTalks.get(seat) == radioTalk) {
        seat.leave();
        radioTalks.remove(seat);
      }
    }
  }

  @Override
  public void review() {
    benches.keySet().removeIf(MemberLeg::isClosed);
    server.rerank();
    server.checkAudience();
  }

  @Override
  public @Nullable Talk talk() {
    return holder == null ? null : holder.talk();
  }

  @Override
  public void revoke() {
    server.revoke();
  }

  /** Closes, but leaves whoever talks talking. */
  @Nullable Holder handOver() {
    radioTalks.values().remove(talk());
    close();
    return holder;
  }

  @Override
  public void close() {
    server.close();
    radioTalks.values().forEach(radioTalk -> radioTalk.lose(Loss.CALL_ENDED));
  }

  @Override
  public boolean hasAudience() {
    // A non-controlling function has listeners of its own.
    return legs.size() + radios.presentBesides(null) >= 2
        || legs.stream().anyMatch(MemberLeg::isFunction);
  }

  @Override
  public void talkStarted(Seat seat, int ssrc) {
    Talk overridden = talk();
    MemberLeg source =
        benches.entrySet().stream()
            .filter(entry -> entry.getValue().grant(seat))
            .map(Map.Entry::getKey)
            .findAny()
            .orElse(null);
    Talk next =
        source == null
            ? Objects.requireNonNull(radioTalks.get(seat))
            : source.voice().speak(context.speaker(seat.talker(), null, seat.priority()));
    if (overridden == null) {
      radios.air(next);
    } else {
      Talk.Speaker first = overridden.speaker();
      context
          .journal()
          .overridden(Objects.requireNonNull(first.id()), Objects.requireNonNull(first.system()));
      radios.override(next);
    }
    turnTo(new Holder(source, next, ssrc));
  }

  @Override
  public void talkResumed(Seat seat, int ssrc) {
    Talk first = Objects.requireNonNull(radioTalks.get(seat));
    radios.relay(first);
    turnTo(new Holder(null, first, ssrc));
  }

  private void turnTo(Holder next) {
    holder = next;
    for (MemberLeg leg : legs) {
      if (leg != next.leg() && leg.isSeated()) {
        leg.voice().hear(next.talk(), next.ssrc());
      }
    }
  }

  @Override
  public void talkEnded(Seat seat) {
    MemberLeg source = Objects.requireNonNull(holder).leg();
    holder = null;
    if (source != null) {
      source.voice().stopSpeaking();
    } else {
      legs.forEach(each -> each.voice().stopHearing());
    }
  }

  @Override
  public void inactive() {
    inactive.run();
  }

  @Override
  public Urgency urgency() {
    return context.condition().urgency();
  }

  @Override
  public Urgency urgencyOf(McpttId user) {
    return context.condition().of(user);
  }

  @Override
  public boolean isTemporaryGroup() {
    return context.directory().group(context.profile().id()).isEmpty()
        && context.profile().type() != GroupType.ADHOC;
  }
}
