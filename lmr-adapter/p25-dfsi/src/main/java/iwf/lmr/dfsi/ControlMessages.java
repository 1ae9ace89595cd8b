package iwf.lmr.dfsi;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The control service's messages. Each starts with its id and its version. */
final class ControlMessages {
  static final byte CONNECT = 0;
  static final byte HEARTBEAT = 1;
  static final byte ACKNOWLEDGE = 2;
  static final byte DISCONNECT = 9;
  static final int DONE = 0;
  static final int UNSUPPORTED_FUNCTION = 5;

  private static final byte VERSION = 1;
  private static final List<String> RESULTS =
      List.of(
          "done",
          "no reason given",
          "it is connected to another host",
          "unknown message",
          "unsupported version",
          "unsupported function",
          "bad parameters",
          "it is busy");

  /**
   * Id, version; the id, version and tag that it answers; result, length, data. That of an accepted
   * Connect is a version, and the station's RTP port.
   */
  record ConnectAnswer(byte tag, int result, int voicePort) {
    /** Null if it is anything else. */
    static @Nullable ConnectAnswer read(ByteBuffer in) {
      if (in.limit() < 7 || in.get(0) != ACKNOWLEDGE || in.get(2) != CONNECT) {
        return null;
      }
      int result = in.get(5) & 0xFF;
      int port = in.limit() < 10 ? 0 : in.getChar(8);
      return result == DONE && port == 0 ? null : new ConnectAnswer(in.get(4), result, port);
    }

    String reason() {
      return result < RESULTS.size() ? RESULTS.get(result) : "result " + result;
    }
  }

  private ControlMessages() {}

  /** Tag, our RTP port, the SSRC that the station is to use, its heartbeat period, and ours. */
  static ByteBuffer connect(byte tag, int voicePort, int ssrc, Duration heartbeat) {
    byte seconds = (byte) heartbeat.toSeconds();
    ByteBuffer out = ByteBuffer.allocate(11).put(CONNECT).put(VERSION).put(tag);
    return out.putChar((char) voicePort).putInt(ssrc).put(seconds).put(seconds).flip();
  }

  static ByteBuffer heartbeat() {
    return ByteBuffer.wrap(new byte[] {HEARTBEAT, VERSION});
  }

  static ByteBuffer disconnect(byte tag) {
    return ByteBuffer.wrap(new byte[] {DISCONNECT, VERSION, tag});
  }

  /** Answers a request, which has at least its id, version and tag. */
  static ByteBuffer acknowledge(ByteBuffer request, int result) {
    ByteBuffer out = ByteBuffer.allocate(7).put(ACKNOWLEDGE).put(VERSION).put(request.slice(0, 3));
    return out.put((byte) result).put((byte) 0).flip();
  }
}
