package iwf.media.codec;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;

/** ITU-T G.711, with loss concealment. A code is a sign, a 3-bit segment and a 4-bit step. */
public final class G711 {
  public static final Vocoder MU_LAW = new MuLaw();
  public static final Vocoder A_LAW = new ALaw();

  private static final int SIGN = 0x80;

  private G711() {}

  /** Segment 0 ends at 255, and each later one at twice as much. */
  private static int segment(int magnitude) {
    return 24 - Integer.numberOfLeadingZeros(magnitude | 0xff);
  }

  private static final class MuLaw extends WaveformVocoder {
    /** Moves the ends of the segments to powers of two. */
    private static final int BIAS = 132;

    MuLaw() {
      super(Codec.PCMU, 1);
    }

    @Override
    void write(short sample, byte[] data, int index) {
      int magnitude = Math.min(Math.abs(sample) + BIAS, Short.MAX_VALUE);
      int segment = segment(magnitude);
      int step = (magnitude >> (segment + 3)) & 15;
      data[index] = (byte) ~((sample < 0 ? SIGN : 0) | (segment << 4) | step);
    }

    @Override
    short read(byte[] data, int index) {
      int code = ~data[index];
      int magnitude = ((((code & 15) << 3) + BIAS) << ((code >> 4) & 7)) - BIAS;
      return (short) ((code & SIGN) != 0 ? -magnitude : magnitude);
    }
  }

  private static final class ALaw extends WaveformVocoder {
    private static final int INVERTED_BITS = 0x55;

    ALaw() {
      super(Codec.PCMA, 1);
    }

    @Override
    void write(short sample, byte[] data, int index) {
      int magnitude = sample < 0 ? ~sample : sample;
      int segment = segment(magnitude);
      int step = (magnitude >> (Math.max(segment, 1) + 3)) & 15;
      data[index] = (byte) (((sample < 0 ? 0 : SIGN) | (segment << 4) | step) ^ INVERTED_BITS);
    }

    @Override
    short read(byte[] data, int index) {
      int code = data[index] ^ INVERTED_BITS;
      int segment = (code >> 4) & 7;
      int middle = ((code & 15) << 4) + 8;
      int magnitude = segment == 0 ? middle : (middle + 256) << (segment - 1);
      return (short) ((code & SIGN) != 0 ? magnitude : -magnitude);
    }
  }
}
