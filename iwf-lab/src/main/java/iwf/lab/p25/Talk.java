package iwf.lab.p25;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.util.List;

/**
 * What a radio is to say, and how. Begin with {@link #of}.
 *
 * @param terminated whether End is sent
 * @param repeated whether Start is sent twice and then every 360 ms, and End four times
 */
public record Talk(
    int talkgroup,
    Talker talker,
    List<VoiceFrame> frames,
    int framesPerPacket,
    boolean terminated,
    boolean repeated,
    Marking marking) {
  /** How the P25 system shows that a talker is in an emergency. */
  public enum Marking {
    BOTH,
    INVITE_ONLY,
    SERVICE_OPTION_ONLY
  }

  public Talk {
    frames = List.copyOf(frames);
    if (!frames.stream().allMatch(frame -> frame.codec().equals(Codec.IMBE))) {
      throw new IllegalArgumentException("a P25 radio talks in " + Codec.IMBE.name());
    }
    if (framesPerPacket < 1 || framesPerPacket > 3) {
      throw new IllegalArgumentException("a packet has 1 to 3 frames, not " + framesPerPacket);
    }
  }

  /** An ordinary transmission: one Start, a frame in each packet, one End. */
  public static Talk of(int talkgroup, int unit, List<VoiceFrame> frames) {
    return new Talk(talkgroup, Talker.of(unit), frames, 1, true, false, Marking.BOTH);
  }

  public Talk inPacketsOf(int frameCount) {
    return new Talk(talkgroup, talker, frames, frameCount, terminated, repeated, marking);
  }

  /** The radio dies, or drives out of range. */
  public Talk withoutTerminator() {
    return new Talk(talkgroup, talker, frames, framesPerPacket, false, repeated, marking);
  }

  public Talk withRepeatedStartsAndEnds() {
    return new Talk(talkgroup, talker, frames, framesPerPacket, terminated, true, marking);
  }

  /** The radio's user has pressed the emergency button. It is pre-emptive too. */
  public Talk emergency() {
    return emergency(Marking.BOTH);
  }

  public Talk emergency(Marking how) {
    Talker urgent = talker.withPreemption(true).withUrgency(Urgency.EMERGENCY);
    return new Talk(talkgroup, urgent, frames, framesPerPacket, terminated, repeated, how);
  }

  boolean marksCall() {
    return talker.urgency() == Urgency.EMERGENCY && marking != Marking.SERVICE_OPTION_ONLY;
  }

  boolean marksPackets() {
    return talker.urgency() == Urgency.EMERGENCY && marking != Marking.INVITE_ONLY;
  }

  /** It mutes the gateway, if that is talking. */
  public Talk preemptive() {
    return new Talk(
        talkgroup,
        talker.withPreemption(true),
        frames,
        framesPerPacket,
        terminated,
        repeated,
        marking);
  }
}
