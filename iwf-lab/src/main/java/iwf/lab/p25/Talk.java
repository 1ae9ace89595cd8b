package iwf.lab.p25;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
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
    boolean repeated) {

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
    return new Talk(talkgroup, Talker.of(unit), frames, 1, true, false);
  }

  public Talk inPacketsOf(int frameCount) {
    return new Talk(talkgroup, talker, frames, frameCount, terminated, repeated);
  }

  /** The radio dies, or drives out of range. */
  public Talk withoutTerminator() {
    return new Talk(talkgroup, talker, frames, framesPerPacket, false, repeated);
  }

  public Talk withRepeatedStartsAndEnds() {
    return new Talk(talkgroup, talker, frames, framesPerPacket, terminated, true);
  }

  /** It mutes the gateway, if that is talking. */
  public Talk preemptive() {
    return new Talk(
        talkgroup, talker.withPreemption(true), frames, framesPerPacket, terminated, repeated);
  }
}
