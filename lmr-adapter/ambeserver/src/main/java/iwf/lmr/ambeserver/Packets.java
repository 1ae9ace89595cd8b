package iwf.lmr.ambeserver;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;

/**
 * The AMBE-3000's packets, of which AMBEserver puts one in each datagram.
 *
 * <pre>
 * | 0x61 | length of the fields (2) | type | field id | data |
 * </pre>
 */
final class Packets {
  /** What the chip may send. A parity field may follow any of them. */
  enum Answer {
    READY("00" + "39", 0),
    PRODUCT("00" + "30", 0),
    RATE_SET("00" + "0900", 0),
    FRAME("01" + "0148", FRAME_OCTETS),
    SPEECH("02" + "00A0", 2 * SAMPLES);

    private final String start;
    private final int dataOctets;

    Answer(String start, int dataOctets) {
      this.start = start;
      this.dataOctets = dataOctets;
    }

    /** The data, if the datagram is an answer of this kind. */
    Optional<byte[]> in(byte[] datagram) {
      int at = TYPE_AT + start.length() / 2;
      boolean matches =
          datagram.length >= at + dataOctets
              && datagram[0] == START
              && ByteBuffer.wrap(datagram).getChar(1) == datagram.length - TYPE_AT - 1
              && HexFormat.of().formatHex(datagram, TYPE_AT, at).equalsIgnoreCase(start);
      return matches
          ? Optional.of(Arrays.copyOfRange(datagram, at, at + dataOctets))
          : Optional.empty();
    }
  }

  static final int FRAME_OCTETS = 9;

  private static final int SAMPLES = 160;
  private static final byte START = 0x61;
  private static final int TYPE_AT = 3;

  private Packets() {}

  /** A reset into packet mode, whatever the chip's pins say. */
  static byte[] reset() {
    return packet("00" + "340500000F0000");
  }

  static byte[] productId() {
    return packet("00" + "30");
  }

  /** Rate 33: 2,450 bit/s of speech and 1,150 of error correction. */
  static byte[] dmrRate() {
    return packet("00" + "0921");
  }

  static byte[] speech(short[] samples) {
    ByteBuffer bigEndian = ByteBuffer.allocate(2 * SAMPLES);
    bigEndian.asShortBuffer().put(samples);
    return packet(Answer.SPEECH.start, bigEndian.array());
  }

  static byte[] frame(byte[] frame) {
    return packet(Answer.FRAME.start, frame);
  }

  private static byte[] packet(String start, byte... data) {
    byte[] head = HexFormat.of().parseHex(start);
    int length = head.length + data.length;
    return ByteBuffer.allocate(TYPE_AT + length)
        .put(START)
        .putShort((short) (length - 1))
        .put(head)
        .put(data)
        .array();
  }
}
