package iwf.media.echo;

import iwf.lmr.api.VoiceFrame;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** For a vocoder's frames, which come back bit for bit. */
final class FrameMemory implements Memory {
  /** Different frames, since every radio's silence may be the same. */
  private static final int PROOF = 4;

  private final Deque<ByteBuffer> sent = new ArrayDeque<>();

  @Override
  public void sent(VoiceFrame frame) {
    if (sent.size() == FRAMES) {
      sent.remove();
    }
    sent.add(ByteBuffer.wrap(frame.data()));
  }

  @Override
  public void forget() {
    sent.clear();
  }

  @Override
  public Verdict judge(List<VoiceFrame> received, boolean ended) {
    List<ByteBuffer> distinct =
        received.stream()
            .filter(frame -> !frame.isLost())
            .map(frame -> ByteBuffer.wrap(frame.data()))
            .distinct()
            .toList();
    long known = distinct.stream().filter(sent::contains).count();
    if (known >= PROOF) {
      return Verdict.OURS;
    }
    return distinct.size() - known > 1 ? Verdict.OTHER : Verdict.UNSURE;
  }
}
