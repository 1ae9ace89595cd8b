package iwf.lmr.testkit;

import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Writes down what an adapter tells the gateway. */
public final class Recorder implements PrivateCall.Events, Transmission.Events {
  private final List<String> story = new ArrayList<>();
  private final List<VoiceFrame> frames = new ArrayList<>();
  private String runOf = "";
  private int runLength;

  /**
   * The events so far, with runs of frames counted: {@code unit 51, 18 voice, 1 lost, 3 voice,
   * unkeyed}, or {@code granted, refused BUSY}.
   */
  public String story() {
    return String.join(", ", story);
  }

  public List<VoiceFrame> frames() {
    return List.copyOf(frames);
  }

  /** The first 16 hexadecimal digits of the SHA-256 of all the frames' bytes. */
  public String digest() {
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      frames.forEach(frame -> sha.update(frame.data()));
      return HexFormat.of().formatHex(sha.digest(), 0, 8);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void keyedUp(Talker talker) {
    note(talker.toString());
  }

  @Override
  public void voice(VoiceFrame frame) {
    count(frame, frame.isLost() ? "lost" : "voice");
  }

  @Override
  public void encrypted(Talker talker) {
    note(talker + " encrypts");
  }

  @Override
  public void encryptedVoice(Talker talker, VoiceFrame frame) {
    count(frame, "passed");
  }

  private void count(VoiceFrame frame, String kind) {
    frames.add(frame);
    if (kind.equals(runOf)) {
      story.set(story.size() - 1, ++runLength + " " + kind);
    } else {
      story.add("1 " + kind);
      runOf = kind;
      runLength = 1;
    }
  }

  @Override
  public void unkeyed() {
    note("unkeyed");
  }

  @Override
  public void declared(int unit, Urgency urgency) {
    note("unit " + unit + " declares " + urgency);
  }

  @Override
  public void granted() {
    note("granted");
  }

  @Override
  public void refused(Transmission.Refusal refusal) {
    note("refused " + refusal);
  }

  @Override
  public void refused(PrivateCall.Refusal refusal) {
    note("call refused " + refusal);
  }

  @Override
  public void ringing() {
    note("ringing");
  }

  @Override
  public void answered() {
    note("answered");
  }

  @Override
  public void forwarded(int unit) {
    note("forwarded to " + unit);
  }

  @Override
  public void ended() {
    note("ended");
  }

  private void note(String event) {
    story.add(event);
    runOf = "";
  }
}
