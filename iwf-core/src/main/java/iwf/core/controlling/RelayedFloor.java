package iwf.core.controlling;

import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.floor.FloorTimers;
import iwf.core.floor.Loss;
import iwf.core.floor.TrackInfo;
import iwf.core.radio.Radios;
import iwf.core.signalling.Report;
import iwf.core.talk.GroupContext;
import iwf.core.talk.RemoteFloor;
import iwf.core.talk.Talk;
import iwf.core.time.Agenda;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The floor of a non-controlling function (TS 29.380 6.5): each request goes up to the temporary
 * group's controlling function with a reference in its Track Info, by which the answer comes down.
 */
final class RelayedFloor implements Floor, Relayed.Relay {
  private final GroupContext context;
  private final Radios radios;
  private final List<MemberLeg> legs;
  private final MemberLeg uplink;

  /** Follows the talkers beyond the uplink. It never asks for the floor itself. */
  private final RemoteFloor beyond;

  private final Map<Integer, Relayed> participants = new LinkedHashMap<>();
  private final Agenda.Timer t1;
  private @Nullable Relayed permitted;
  private @Nullable Holder holder;
  private OptionalInt grantedSsrc = OptionalInt.empty();
  private int sequence;

  /**
   * Starts with no participant.
   *
   * @param legs the call's own list, which this class only reads
   */
  RelayedFloor(GroupContext context, Radios radios, List<MemberLeg> legs, MemberLeg uplink) {
    this.context = context;
    this.radios = radios;
    this.legs = legs;
    this.uplink = uplink;
    this.t1 = context.agenda().timer(() -> Objects.requireNonNull(permitted).release());
    Above above = new Above();
    this.beyond = uplink.listenBeyond(above);
    uplink.sit(above);
  }

  /**
   * Lets somebody who had our own floor go on, until the controlling function says otherwise.
   *
   * @param ask whether to send the request, or else leave that to the returned report
   */
  Report.Talking adopt(Holder talker, boolean ask) {
    MemberLeg leg = talker.leg();
    Relayed adopted = leg == null ? enterRadio(talker.talk()) : phoneOn(leg);
    permitted = adopted;
    holder = talker;
    if (adopted instanceof Relayed.RadioUser radio) {
      radio.carryOn();
    } else {
      talkerSent();
    }
    if (ask) {
      adopted.up(adopted.request(OptionalInt.empty()), null);
    } else {
      uplink.voice().hear(talker.talk(), talker.ssrc());
    }
    return new Report.Talking(
        adopted.terms.user(), talker.ssrc(), adopted.terms.priority(), adopted.track(null));
  }

  @Override
  public void admit(MemberLeg leg, boolean mayTalk) {
    if (leg != uplink) {
      Relayed.Phone phone = new Relayed.Phone(context, this, leg, mayTalk);
      phone.enter();
      leg.sit(phone);
      if (holder != null) {
        leg.voice().send(news());
        leg.voice().hear(holder.talk(), holder.ssrc());
      }
    }
  }

  @Override
  public OptionalInt welcome(MemberLeg leg, boolean asksForFloor) {
    if (leg != uplink && asksForFloor) {
      phoneOn(leg).floorPacket(FloorPacket.of(new FloorMessage.Request(OptionalInt.empty(), null)));
    } else if (leg != uplink && holder == null) {
      leg.voice().send(news());
    }
    return OptionalInt.empty();
  }

  @Override
  public void request(Talk radioTalk, boolean mayTalk) {
    if (mayTalk) {
      enterRadio(radioTalk).press();
    } else {
      radioTalk.lose(Loss.DENIED);
    }
  }

  @Override
  public void release(Talk radioTalk) {
    radioUsers().stream().filter(radio -> radio.talk == radioTalk).forEach(Relayed::leave);
  }

  /** The controlling function ranks the talkers, and knows the audience. */
  @Override
  public void review() {}

  @Override
  public @Nullable Talk talk() {
    return holder == null ? null : holder.talk();
  }

  @Override
  public void close() {
    t1.stop();
    permitted = null;
    radioUsers().forEach(Relayed.RadioUser::cutOff);
    participants.clear();
    beyond.close();
  }

  @Override
  public int enter(Relayed participant) {
    int reference =
        context
            .random()
            .ints()
            .filter(one -> !participants.containsKey(one))
            .findFirst()
            .orElseThrow();
    participants.put(reference, participant);
    return reference;
  }

  @Override
  public boolean leave(int reference) {
    return participants.remove(reference) != null;
  }

  @Override
  public void sendUp(FloorPacket packet) {
    uplink.voice().send(packet);
  }

  @Override
  public boolean isPermitted(Relayed participant) {
    return permitted == participant;
  }

  @Override
  public void permit(Relayed participant, OptionalInt ssrc) {
    if (permitted == participant && holder != null) {
      if (!participant.wasGranted()) {
        // What was sent before the grant may have been dropped.
        uplink.voice().hear(holder.talk(), holder.ssrc());
      }
      ssrc.ifPresent(uplink.voice()::sendAs);
      grantedSsrc = ssrc;
      return;
    }
    displace();
    beyond.floorPacket(FloorPacket.of(new FloorMessage.Idle(0)));
    permitted = participant;
    grantedSsrc = ssrc;
    air(participant.speak(ssrc.orElseGet(context.random()::nextInt)));
  }

  @Override
  public void withdrawPermission() {
    Relayed last = permitted;
    permitted = null;
    holder = null;
    grantedSsrc = OptionalInt.empty();
    t1.stop();
    if (last instanceof Relayed.Phone phone) {
      phone.stopSpeaking();
    } else {
      legs.forEach(each -> each.voice().stopHearing());
    }
  }

  @Override
  public void talkerSent() {
    t1.start(FloorTimers.T1);
  }

  @Override
  public FloorPacket news() {
    sequence = (sequence + 1) & 0xFFFF;
    FloorMessage message =
        holder == null
            ? new FloorMessage.Idle(sequence)
            : new FloorMessage.Taken(
                holder.talk().speaker().id(), true, sequence, OptionalInt.of(holder.ssrc()));
    return Relayed.packet(context, message, false, null);
  }

  /** The floor has gone elsewhere, and the revoke may have been lost. */
  private void displace() {
    Relayed last = permitted;
    if (last != null) {
      withdrawPermission();
      last.answered(new FloorMessage.Revoke(FloorMessage.Revoke.PREEMPTED), null);
    }
  }

  private void air(Holder next) {
    holder = next;
    radios.air(next.talk());
    tellMembers(next.leg());
    legs.stream()
        .filter(leg -> leg != next.leg() && leg.isSeated())
        .forEach(leg -> leg.voice().hear(next.talk(), next.ssrc()));
  }

  private void tellMembers(@Nullable MemberLeg but) {
    FloorPacket news = news();
    legs.stream()
        .filter(leg -> leg != uplink && leg != but && leg.isSeated())
        .forEach(leg -> leg.voice().send(news));
  }

  private Relayed.RadioUser enterRadio(Talk talk) {
    Relayed.RadioUser radio = new Relayed.RadioUser(context, this, talk);
    radio.enter();
    return radio;
  }

  private List<Relayed.RadioUser> radioUsers() {
    return participants.values().stream()
        .filter(Relayed.RadioUser.class::isInstance)
        .map(Relayed.RadioUser.class::cast)
        .toList();
  }

  private static Relayed.Phone phoneOn(MemberLeg leg) {
    return (Relayed.Phone) Objects.requireNonNull(leg.seating());
  }

  /** What comes down from the controlling function. */
  private final class Above implements MemberLeg.Seating, RemoteFloor.Owner {
    @Override
    public void floorPacket(FloorPacket packet) {
      Relayed.acknowledge(packet, uplink);
      FloorMessage message = packet.message();
      if (message instanceof FloorMessage.Taken || message instanceof FloorMessage.Idle) {
        announced(packet);
        return;
      }
      String track = packet.trackInfo();
      Relayed addressee =
          track == null
              ? permitted
              : TrackInfo.peek(track).stream()
                  .mapToObj(participants::get)
                  .filter(Objects::nonNull)
                  .findAny()
                  .orElse(null);
      if (addressee != null) {
        addressee.answered(message, track == null ? null : TrackInfo.pop(track));
      } else if (message instanceof FloorMessage.Granted
          || message instanceof FloorMessage.Revoke) {
        sendUp(Relayed.packet(context, new FloorMessage.Release(null), false, track));
      }
    }

    private void announced(FloorPacket packet) {
      FloorMessage message = packet.message();
      if (permitted != null) {
        // A new leg is greeted before its talker is known.
        boolean isNews =
            message instanceof FloorMessage.Taken taken
                ? namesAnother(taken, permitted)
                : permitted.wasGranted() && !packet.has(FloorPacket.DUAL_FLOOR);
        if (!isNews) {
          return;
        }
        displace();
      }
      if (message instanceof FloorMessage.Idle) {
        holder = null;
        tellMembers(null);
      }
      beyond.floorPacket(new FloorPacket(message, false, packet.indicator(), null));
    }

    /** Our own talker is announced to us too, perhaps under a name that the other system chose. */
    private boolean namesAnother(FloorMessage.Taken taken, Relayed ours) {
      boolean ourStream = grantedSsrc.isPresent() && grantedSsrc.equals(taken.ssrc());
      return !ourStream && taken.talker() != null && !taken.talker().equals(ours.terms.user());
    }

    @Override
    public void voiceArrived(boolean speech) {
      if (permitted == null) {
        beyond.voiceArrived(speech);
      }
    }

    @Override
    public void heard(Talk talk) {
      air(new Holder(uplink, talk, context.random().nextInt()));
    }

    @Override
    public int granted() {
      throw new IllegalStateException("nothing was requested");
    }

    @Override
    public void refused(Loss why) {}

    @Override
    public void serverSilent() {}

    @Override
    public void leave() {}
  }
}
