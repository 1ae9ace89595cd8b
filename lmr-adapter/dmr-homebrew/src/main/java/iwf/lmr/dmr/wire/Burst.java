package iwf.lmr.dmr.wire;

import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * The 264 bits that a repeater puts on the air (TS 102 361-1 6.1, 6.2).
 *
 * <pre>
 * voice A    | voice (108)                  | sync (48)                          | voice (108) |
 * voice B-F  | voice (108)                  | EMB (8) | fragment (32) | EMB (8)  | voice (108) |
 * data       | payload (98) | slot type (10) | sync (48) | slot type (10) | payload (98)       |
 * </pre>
 */
public final class Burst {
  public static final int FRAMES = 3;

  /** Bursts A to F. */
  public static final int SUPERFRAME = 6;

  public static final VoiceFrame SILENCE =
      VoiceFrame.of(Codec.AMBE2, HexFormat.of().parseHex("B9E881526173002A6B"));

  static final int OCTETS = 33;

  private static final int FRAME_OCTETS = 9;
  private static final int HALF = 108;
  private static final int MIDDLE = 48;
  private static final long VOICE_SYNC = 0x755FD7DF75F7L;
  private static final long DATA_SYNC = 0xDFF57D75DF5DL;
  private static final int EMB_PRIVACY = 0b100;

  /** By position: whether its fragment is the first (1), the last (2), between (3) or alone (0). */
  private static final int[] START_STOP = {0, 1, 3, 3, 2, 0};

  private final byte[] octets;

  Burst(byte[] octets) {
    this.octets = octets;
  }

  /** A header or a terminator. */
  static Burst control(int type, int colour, LinkControl control) {
    byte[] data = Arrays.copyOf(control.octets(), LinkControl.OCTETS + 3);
    Bits.put(data, 8 * LinkControl.OCTETS, 24, check(type, control.octets()));
    byte[] octets = new byte[OCTETS];
    Bptc.encode(data, octets);
    int slotType = Codes.golay((colour << 4) | (type & 0xF));
    Bits.put(octets, HALF - 10, 10, slotType >> 10);
    Bits.put(octets, HALF, MIDDLE, DATA_SYNC);
    Bits.put(octets, HALF + MIDDLE, 10, slotType);
    return new Burst(octets);
  }

  /** A lost frame is sent as silence. */
  static Burst voice(int position, int colour, byte[] embedded, List<VoiceFrame> frames) {
    ByteBuffer voice = ByteBuffer.allocate(FRAMES * FRAME_OCTETS);
    frames.forEach(
        frame -> voice.put((frame.data().length == FRAME_OCTETS ? frame : SILENCE).data()));
    byte[] octets = new byte[OCTETS];
    Bits.copy(voice.array(), 0, octets, 0, HALF);
    Bits.copy(voice.array(), HALF, octets, HALF + MIDDLE, HALF);
    if (position == 0) {
      Bits.put(octets, HALF, MIDDLE, VOICE_SYNC);
    } else {
      int emb = Codes.quadraticResidue((colour << 3) | START_STOP[position]);
      Bits.put(octets, HALF, 8, emb >> 8);
      Bits.put(octets, HALF + 40, 8, emb);
      if (position <= EmbeddedLc.FRAGMENTS) {
        Bits.copy(embedded, 32 * (position - 1), octets, HALF + 8, 32);
      }
    }
    return new Burst(octets);
  }

  /** Of a voice burst. */
  public List<VoiceFrame> frames() {
    byte[] voice = new byte[FRAMES * FRAME_OCTETS];
    Bits.copy(octets, 0, voice, 0, HALF);
    Bits.copy(octets, HALF + MIDDLE, voice, HALF, HALF);
    List<VoiceFrame> frames = new ArrayList<>(FRAMES);
    for (int at = 0; at < voice.length; at += FRAME_OCTETS) {
      frames.add(VoiceFrame.of(Codec.AMBE2, Arrays.copyOfRange(voice, at, at + FRAME_OCTETS)));
    }
    return frames;
  }

  /** Of a header or a terminator. Empty if it is beyond repair. */
  Optional<LinkControl> linkControl(int type) {
    byte[] data = Bptc.decode(octets);
    byte[] control = Arrays.copyOf(data, LinkControl.OCTETS);
    return Bits.get(data, 8 * LinkControl.OCTETS, 24) == check(type, control)
        ? Optional.of(new LinkControl(control))
        : Optional.empty();
  }

  /** Whether its EMB is intact, and has the privacy indicator. */
  boolean indicatesPrivacy() {
    int emb = (Bits.getInt(octets, HALF, 8) << 8) | Bits.getInt(octets, HALF + 40, 8);
    return emb == Codes.quadraticResidue(emb >> 9) && ((emb >> 9) & EMB_PRIVACY) != 0;
  }

  int fragment() {
    return Bits.getInt(octets, HALF + 8, 32);
  }

  void writeTo(ByteBuffer out) {
    out.put(octets);
  }

  private static int check(int type, byte[] control) {
    return Codes.reedSolomon(control) ^ (type == Dmrd.HEADER ? 0x969696 : 0x999999);
  }

  @Override
  public String toString() {
    return HexFormat.of().formatHex(octets);
  }
}
