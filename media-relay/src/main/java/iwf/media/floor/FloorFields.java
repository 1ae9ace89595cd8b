package iwf.media.floor;

import io.netty.buffer.ByteBuf;
import iwf.core.directory.McpttId;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The fields of one floor control message (TS 24.380 8.1.3, 8.2.3). A field of the wrong length
 * reads as absent (8.1.4).
 *
 * <pre>
 * | id | length of the value: two octets from id 192 up | value | zeros to a multiple of 4 |
 * </pre>
 */
final class FloorFields {
  static final int FLOOR_PRIORITY = 0;
  static final int DURATION = 1;
  static final int REJECT_CAUSE = 2;
  static final int QUEUE_INFO = 3;
  static final int GRANTED_PARTY = 4;
  static final int PERMISSION_TO_REQUEST = 5;
  static final int USER_ID = 6;
  static final int SEQUENCE_NUMBER = 8;
  static final int SOURCE = 10;
  static final int TRACK_INFO = 11;
  static final int MESSAGE_TYPE = 12;
  static final int FLOOR_INDICATOR = 13;
  static final int SSRC = 14;

  private static final int FIRST_LONG_ID = 192;
  private static final int OTHER_REASON = 255;

  private final @Nullable ByteBuffer[] values = new ByteBuffer[SSRC + 1];

  private FloorFields() {}

  /** Null if a field runs past the end. The values are views of the buffer. */
  static @Nullable FloorFields read(ByteBuffer in) {
    FloorFields fields = new FloorFields();
    for (int at = 0; at + 1 < in.limit(); ) {
      int id = in.get(at) & 0xFF;
      int header = id >= FIRST_LONG_ID ? 3 : 2;
      if (at + header > in.limit()) {
        return null;
      }
      int length = id >= FIRST_LONG_ID ? in.getChar(at + 1) : in.get(at + 1) & 0xFF;
      if (at + header + length > in.limit()) {
        return null;
      }
      id = current(id);
      if (id < fields.values.length && length > 0) {
        fields.values[id] = in.slice(at + header, length);
      }
      at += (header + length + 3) & ~3;
    }
    return fields;
  }

  /** Early versions numbered the same fields from 102, leaving out 107. */
  private static int current(int id) {
    if (id >= 102 && id <= 106) {
      return id - 102;
    }
    return id >= 108 && id <= 116 ? id - 103 : id;
  }

  OptionalInt number(int id) {
    ByteBuffer value = values[id];
    return value != null && value.limit() == 2
        ? OptionalInt.of(value.getChar(0))
        : OptionalInt.empty();
  }

  /** Of a field whose second octet is spare. */
  OptionalInt firstOctet(int id) {
    OptionalInt both = number(id);
    return both.isPresent() ? OptionalInt.of(both.getAsInt() >> 8) : both;
  }

  OptionalInt ssrc() {
    ByteBuffer value = values[SSRC];
    return value != null && value.limit() == 6
        ? OptionalInt.of(value.getInt(0))
        : OptionalInt.empty();
  }

  /** A phrase may follow the number. */
  int rejectCause() {
    ByteBuffer value = values[REJECT_CAUSE];
    return value != null && value.limit() >= 2 ? value.getChar(0) : OTHER_REASON;
  }

  @Nullable McpttId identity(int id) {
    ByteBuffer value = values[id];
    // trim() also removes the padding that some encoders count into the length.
    return value == null
        ? null
        : McpttId.parse(new String(bytes(value), StandardCharsets.UTF_8).trim()).orElse(null);
  }

  @Nullable String trackInfo() {
    ByteBuffer value = values[TRACK_INFO];
    return value == null ? null : HexFormat.of().formatHex(bytes(value));
  }

  private static byte[] bytes(ByteBuffer value) {
    byte[] bytes = new byte[value.limit()];
    value.get(0, bytes);
    return bytes;
  }

  /** Appends fields. A null value is left out. */
  record Writer(ByteBuf out) {
    void number(int id, int value) {
      out.writeByte(id).writeByte(2).writeShort(value);
    }

    void ssrc(int ssrc) {
      out.writeByte(SSRC).writeByte(6).writeInt(ssrc).writeShort(0);
    }

    void identity(int id, @Nullable McpttId value) {
      if (value != null) {
        padded(id, value.toString().getBytes(StandardCharsets.UTF_8));
      }
    }

    void trackInfo(@Nullable String hex) {
      if (hex != null) {
        padded(TRACK_INFO, HexFormat.of().parseHex(hex));
      }
    }

    private void padded(int id, byte[] value) {
      out.writeByte(id)
          .writeByte(value.length)
          .writeBytes(value)
          .writeZero(-(2 + value.length) & 3);
    }
  }
}
