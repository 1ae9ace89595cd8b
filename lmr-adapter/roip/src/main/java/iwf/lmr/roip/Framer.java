package iwf.lmr.roip;

import iwf.lmr.api.VoiceFrame;
import java.util.function.Consumer;

/** Cuts packets of any length, in either law, into frames of 20 ms. */
final class Framer {
  private final Consumer<VoiceFrame> frames;
  private Law law = Law.PCMU;
  private byte[] frame = new byte[Law.FRAME];
  private int filled;

  Framer(Consumer<VoiceFrame> frames) {
    this.frames = frames;
  }

  void add(Law of, byte[] samples) {
    if (of != law) {
      flush();
      law = of;
    }
    for (byte sample : samples) {
      put(sample);
    }
  }

  /** Whole frames are marked, for the decoder to conceal. Parts of one become silence. */
  void lose(int samples) {
    for (int left = samples; left > 0; ) {
      if (filled == 0 && left >= Law.FRAME) {
        frames.accept(VoiceFrame.lost(law.codec()));
        left -= Law.FRAME;
      } else {
        put(law.silence);
        left--;
      }
    }
  }

  /** Fills up a frame that has been begun. */
  void flush() {
    lose((Law.FRAME - filled) % Law.FRAME);
  }

  private void put(byte sample) {
    frame[filled++] = sample;
    if (filled == Law.FRAME) {
      VoiceFrame whole = VoiceFrame.of(law.codec(), frame);
      frame = new byte[Law.FRAME];
      filled = 0;
      frames.accept(whole);
    }
  }
}
