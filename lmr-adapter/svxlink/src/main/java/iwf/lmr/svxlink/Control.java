package iwf.lmr.svxlink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The TCP messages of the reflector protocol, version 1.0. An instance cuts a stream into them.
 *
 * <pre>
 * | length of the rest (4) | type (2) | body, in which strings and lists begin with a count (2) |
 * </pre>
 */
final class Control {
  static final int HEARTBEAT = 1;
  static final int VERSION = 5;
  static final int CHALLENGE = 10;
  static final int RESPONSE = 11;
  static final int ERROR = 13;
  static final int SERVER_INFO = 100;
  static final int TALKER_START = 104;
  static final int TALKER_STOP = 105;

  private static final int MAX_MESSAGE = 16_384;

  private final ByteBuffer pending = ByteBuffer.allocate(Integer.BYTES + MAX_MESSAGE);

  /**
   * Consumes bytes up to the end of the next message. Null if they run out first.
   *
   * @return its type and body, valid until the next call
   * @throws BufferUnderflowException if the stream is not of this protocol
   */
  @Nullable ByteBuffer next(ByteBuffer stream) {
    while (stream.hasRemaining()) {
      pending.put(stream.get());
      int have = pending.position() - Integer.BYTES;
      int length = pending.getInt(0);
      if (have == 0 && (length < Short.BYTES || length > MAX_MESSAGE)) {
        throw new BufferUnderflowException();
      } else if (have > 0 && have == length) {
        return pending.clear().slice(Integer.BYTES, length);
      }
    }
    return null;
  }

  static ByteBuffer heartbeat() {
    return begin(HEARTBEAT, 0).flip();
  }

  static ByteBuffer version() {
    return begin(VERSION, 4).putShort((short) 1).putShort((short) 0).flip();
  }

  static ByteBuffer response(String callsign, byte[] digest) {
    byte[] name = callsign.getBytes(UTF_8);
    ByteBuffer out = begin(RESPONSE, 4 + name.length + digest.length);
    return out.putShort((short) name.length)
        .put(name)
        .putShort((short) digest.length)
        .put(digest)
        .flip();
  }

  static byte[] bytes(ByteBuffer body) {
    byte[] bytes = new byte[body.getChar()];
    body.get(bytes);
    return bytes;
  }

  /** Fit for a line of the log. */
  static String text(ByteBuffer body) {
    return new String(bytes(body), UTF_8).replaceAll("\\p{C}", "?");
  }

  static List<String> texts(ByteBuffer body) {
    List<String> texts = new ArrayList<>();
    for (int count = body.getChar(); count > 0; count--) {
      texts.add(text(body));
    }
    return texts;
  }

  private static ByteBuffer begin(int type, int body) {
    int length = Short.BYTES + body;
    return ByteBuffer.allocate(Integer.BYTES + length).putInt(length).putShort((short) type);
  }
}
