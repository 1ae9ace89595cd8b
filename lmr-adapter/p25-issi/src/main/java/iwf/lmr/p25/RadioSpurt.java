package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.p25.wire.ControlWord;
import iwf.lmr.p25.wire.HeaderWord;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.PttPacket;
import iwf.media.link.Alarm;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One transmission from a serving RFSS. It asks with a Request, which is granted or denied, or it
 * just begins, and is muted if the floor is taken.
 */
final class RadioSpurt implements Spurt {
  private static final Logger log = LoggerFactory.getLogger(RadioSpurt.class);

  /** T_endloss: a talker that is silent for so long gives way to any other. */
  private static final long END_LOSS = Duration.ofMillis(200).toNanos();

  /** For how long voice may stop, or not begin, before the listeners are unkeyed. */
  private static final Duration SILENCE = Duration.ofSeconds(1);

  /** Voice after this long is a new transmission, even under the TSN of a muted one. */
  private static final long MUTED_SILENCE = Duration.ofSeconds(2).toNanos();

  private static final long T_MUTE = Duration.ofMillis(500).toNanos();

  private final HomeGroup group;
  private final AdapterHost host;
  private final Leg leg;
  private final int tsn;
  private final long number;
  private final Alarm silence;
  private final Alarm limit;

  /** The best that is known of the talker. */
  private PttPacket start;

  private boolean hasVoice;
  private boolean muted;
  private boolean lockedOut;
  private boolean declared;
  private long lastPacket;
  private long lastMute;

  RadioSpurt(HomeGroup group, Leg leg, PttPacket first) {
    this.group = group;
    this.host = group.home.host;
    this.leg = leg;
    this.tsn = first.tsn();
    this.number = leg.claim().begin();
    this.silence = new Alarm(host);
    this.limit = new Alarm(host);
    this.start = first.as(PacketType.START, tsn).withVoice(null, List.of());
  }

  /** False if its End was lost, and the TSN has been used again. */
  boolean isContinuedBy(PttPacket packet) {
    if (packet.type() == PacketType.REQUEST) {
      return !hasVoice && !muted;
    }
    return !muted || host.nanoTime() - lastPacket < MUTED_SILENCE;
  }

  /** Takes a Request, Start, Progress or End. */
  void received(PttPacket packet) {
    boolean last = packet.type() == PacketType.END;
    if (!last || !packet.voice().isEmpty()) {
      lastPacket = host.nanoTime();
      learn(packet);
      if (group.floor.isHeldBy(this) || (!lockedOut && takeFloor())) {
        talk(packet);
      } else {
        refuse(packet);
      }
    }
    if (last) {
      if (group.floor.isHeldBy(this)) {
        leg.receiver().received(PttPacket.of(PacketType.END, tsn));
      }
      end();
    }
  }

  /** It has stopped without an End, or the same radio has begun again. */
  boolean yieldsTo(Spurt asking) {
    boolean sameRadio =
        asking instanceof RadioSpurt other
            && !other.muted
            && other.leg == leg
            && other.unit() == unit()
            && unit() != Talker.UNKNOWN_UNIT;
    return sameRadio || (hasVoice && host.nanoTime() - lastPacket >= END_LOSS);
  }

  /** Mutes it until it unkeys, or declares an emergency. */
  void lockOut() {
    lockedOut = true;
    mute();
    stopTalking();
    group.floor.leave(this);
  }

  /** Lets its voice contend afresh. */
  void unmute() {
    leg.send(PttPacket.of(PacketType.UNMUTE, tsn));
    end();
  }

  /** Its RFSS has declared an emergency, which may be this radio's. */
  void reprieve() {
    if (muted) {
      unmute();
    }
  }

  void end() {
    leg.forget(tsn);
    if (group.floor.isHeldBy(this)) {
      stopTalking();
    }
    group.floor.leave(this);
  }

  @Override
  public PttPacket start() {
    return start;
  }

  @Override
  public boolean comesFrom(@Nullable Leg other) {
    return other == leg;
  }

  @Override
  public void endEmergency() {
    start = start.withEmergency(false);
  }

  @Override
  public void interrupted() {
    stopTalking();
    mute();
    group.floor.await(this);
  }

  private int unit() {
    return start.talker() == null ? Talker.UNKNOWN_UNIT : start.talker().unit();
  }

  /** A unit that is known stays known, and so does its emergency. */
  private void learn(PttPacket packet) {
    ControlWord word = packet.talker();
    if (word != null && (word.unit() != Talker.UNKNOWN_UNIT || unit() == Talker.UNKNOWN_UNIT)) {
      declared &= word.unit() == unit();
      boolean another = unit() != Talker.UNKNOWN_UNIT && word.unit() != unit();
      start = start.withTalker(word).withEmergency(isEmergency() && !another);
    }
    if ((leg.claim().covers(number, unit()) || packet.isEmergency()) && !isEmergency()) {
      start = start.withEmergency(true);
      lockedOut = false;
      group.mark();
    }
  }

  private boolean takeFloor() {
    if (!group.floor.take(this)) {
      return false;
    }
    if (muted) {
      muted = false;
      leg.send(PttPacket.of(PacketType.UNMUTE, tsn));
    }
    limit.set(group.home.settings.maxTalk(), this::overran);
    group.began(this);
    return true;
  }

  private void talk(PttPacket packet) {
    silence.set(SILENCE, this::end);
    if (packet.type() == PacketType.REQUEST) {
      leg.send(PttPacket.of(PacketType.GRANT, tsn));
    }
    PttPacket heard = start;
    if (!packet.voice().isEmpty() || packet.header() != null) {
      hasVoice = true;
      heard = onward(packet);
      group.relay(heard);
    }
    leg.receiver().received(heard);
  }

  /** The call says which talkgroup it is, whatever one header word may. */
  private PttPacket onward(PttPacket packet) {
    HeaderWord header =
        packet.header() == null ? null : new HeaderWord(packet.header().keying(), group.number());
    PttPacket onward =
        packet
            .as(PacketType.PROGRESS, tsn)
            .withVoice(header, packet.voice())
            .withEmergency(isEmergency());
    return start.talker() == null ? onward : onward.withTalker(start.talker());
  }

  /** Whatever becomes of the words, an emergency is passed on. */
  private void refuse(PttPacket packet) {
    if (isEmergency() && !declared && !lockedOut) {
      declared = true;
      group.events.declared(unit(), Urgency.EMERGENCY);
    }
    packet.voice().forEach(block -> host.dropped("other-talker"));
    if (packet.type() == PacketType.REQUEST) {
      leg.send(PttPacket.of(PacketType.DENY, tsn));
      end();
    } else if (!muted || host.nanoTime() - lastMute >= T_MUTE) {
      mute();
      if (!lockedOut) {
        group.floor.await(this);
      }
    }
  }

  private void mute() {
    muted = true;
    lastMute = host.nanoTime();
    leg.send(PttPacket.of(PacketType.MUTE, tsn));
  }

  private void stopTalking() {
    silence.cancel();
    limit.cancel();
    leg.receiver().close();
  }

  private void overran() {
    log.warn(
        "{}: unit {} is cut off on talkgroup {}: it has talked for max_talk",
        host.systemName(),
        unit(),
        group.number());
    host.dropped("too-long");
    lockOut();
  }
}
