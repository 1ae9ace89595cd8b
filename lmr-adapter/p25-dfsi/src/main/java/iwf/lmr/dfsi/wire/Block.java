package iwf.lmr.dfsi.wire;

import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One block of a voice packet. The wire gives no lengths: each follows from the type. */
@SuppressWarnings("ArrayRecordComponent") // Nobody changes the bytes, or compares blocks by them.
public sealed interface Block {
  int type();

  void write(ByteBuffer out);

  /** Start of stream: NAC (12 bits), the kind of data unit that is under way (4), error count. */
  record Start(int nac, int dataUnit) implements Block {
    static final int TYPE = 9;
    static final int HEADER = 0x0;
    static final int LDU1 = 0x5;
    static final int LDU2 = 0xA;

    static Start read(ByteBuffer in) {
      int id = in.getChar();
      in.get();
      return new Start(id >> 4, id & 0xF);
    }

    @Override
    public int type() {
      return TYPE;
    }

    @Override
    public void write(ByteBuffer out) {
      out.putChar((char) ((nac << 4) | dataUnit)).put((byte) 0);
    }
  }

  /** The blocks that have no content. */
  enum Signal implements Block {
    END(10),
    START_ACKNOWLEDGED(14);

    private final int type;

    Signal(int type) {
      this.type = type;
    }

    @Override
    public int type() {
      return type;
    }

    @Override
    public void write(ByteBuffer out) {}
  }

  /** Half of the header: frame type, 18 symbols of one byte each, status (3). */
  record HeaderPart(boolean first, int[] symbols) implements Block {
    static final int FIRST = 6;
    static final int SECOND = 7;
    static final int SYMBOLS = 18;

    static HeaderPart read(boolean first, ByteBuffer in) {
      byte[] block = new byte[1 + SYMBOLS + 3];
      in.get(block);
      return new HeaderPart(first, IntStream.rangeClosed(1, SYMBOLS).map(i -> block[i]).toArray());
    }

    @Override
    public int type() {
      return first ? FIRST : SECOND;
    }

    @Override
    public void write(ByteBuffer out) {
      out.put((byte) (first ? 0x60 : 0x61));
      Arrays.stream(symbols).forEach(symbol -> out.put((byte) symbol));
      out.put(new byte[3]);
    }
  }

  /**
   * Frame type, IMBE (11), status (2), and 0, 3 or 4 bytes that go with its place.
   *
   * @param position in the superframe of two logical data units
   * @param share the bytes that go with the place; see {@link #shareOf}
   */
  record Voice(int position, int superframe, VoiceFrame frame, byte[] share) implements Block {
    public static final int LDU = 9;
    public static final int SUPERFRAME = 2 * LDU;

    /** A word lies in so many frames of an LDU, so many bytes in each. */
    static final int SHARES = 6;

    static final int SHARE = 3;
    static final int TYPE = 0;
    private static final int FIRST_FRAME_TYPE = 0x62;
    private static final int IMBE = 11;
    private static final int MUTE_OR_LOST = 0x03;
    private static final int INBOUND_BUSY = 0x01;
    private static final byte[] SILENCE = HexFormat.of().parseHex("040cfd7bfb7df27b3d9e45");

    /** Which share of its LDU's word a frame holds. Those outside 0 to 5 hold none. */
    static int shareOf(int position) {
      return position % LDU - 2;
    }

    /** Null if the frame type is not one of voice. */
    static @Nullable Voice read(ByteBuffer in) {
      int position = (in.get() & 0xFF) - FIRST_FRAME_TYPE;
      if (position < 0 || position >= SUPERFRAME) {
        return null;
      }
      byte[] imbe = new byte[IMBE];
      boolean lost = (in.get(imbe).get() & MUTE_OR_LOST) != 0;
      int superframe = (in.get() >> 2) & 3;
      byte[] share = new byte[extraSize(position)];
      in.get(share);
      VoiceFrame frame = lost ? VoiceFrame.lost(Codec.IMBE) : VoiceFrame.of(Codec.IMBE, imbe);
      return new Voice(position, superframe, frame, share);
    }

    @Override
    public int type() {
      return TYPE;
    }

    /** A lost frame goes as silence. */
    @Override
    public void write(ByteBuffer out) {
      out.put((byte) (FIRST_FRAME_TYPE + position)).put(frame.isLost() ? SILENCE : frame.data());
      out.put((byte) 0).put((byte) (((superframe & 3) << 2) | INBOUND_BUSY));
      out.put(Arrays.copyOf(share, extraSize(position)));
    }

    /** A share, or at the end of an LDU two bytes of low-speed data; then a status byte. */
    private static int extraSize(int position) {
      int share = shareOf(position);
      return share < 0 ? 0 : share < SHARES ? SHARE + 1 : 3;
    }
  }
}
