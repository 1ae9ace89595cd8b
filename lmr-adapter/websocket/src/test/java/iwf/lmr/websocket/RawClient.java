package iwf.lmr.websocket;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.Queue;

/** RFC 6455 byte by byte, with no thread: it reads, and answers pings, only when told to. */
final class RawClient implements AutoCloseable {
  static final int TEXT = 1;
  static final int BINARY = 2;
  static final int CLOSE = 8;
  static final int PING = 9;
  static final int PONG = 10;
  static final int FINAL = 0x80;

  /** With the key of RFC 6455 1.3. */
  static final String UPGRADE =
      """
      Host: gateway\r
      Upgrade: websocket\r
      Connection: Upgrade\r
      Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r
      Sec-WebSocket-Version: 13\r
      """;

  private record Frame(int opcode, ByteBuffer payload) {}

  private final Socket socket;
  private final DataInputStream in;
  private final Queue<Frame> unread = new ArrayDeque<>();

  RawClient(Socket socket) throws IOException {
    this.socket = socket;
    socket.setSoTimeout(20_000);
    socket.setTcpNoDelay(true);
    this.in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  /** Gives the head of the response. */
  String request(String target, String headers) throws IOException {
    socket
        .getOutputStream()
        .write(("GET " + target + " HTTP/1.1\r\n" + headers + "\r\n").getBytes(UTF_8));
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n") < 0) {
      head.append((char) in.readUnsignedByte());
    }
    return head.toString();
  }

  /** Everything up to the end of the stream. */
  String rest() throws IOException {
    return new String(in.readAllBytes(), UTF_8);
  }

  /** Its mask is zero. */
  void write(int first, byte[] payload) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(8 + payload.length).put((byte) first);
    if (payload.length < 126) {
      frame.put((byte) (0x80 | payload.length));
    } else {
      frame.put((byte) 0xFE).putShort((short) payload.length);
    }
    frame.putInt(0).put(payload);
    socket.getOutputStream().write(frame.array(), 0, frame.position());
  }

  /** Single quotes stand for double ones. */
  void write(String json) throws IOException {
    write(FINAL | TEXT, json.replace('\'', '"').getBytes(UTF_8));
  }

  /** Returns once the server has read all that was written, or has closed. */
  void roundTrip() throws IOException {
    write(FINAL | PING, new byte[0]);
    for (Frame frame = read(); frame.opcode() != PONG; frame = read()) {
      unread.add(frame);
      if (frame.opcode() == CLOSE) {
        return;
      }
    }
  }

  /** The next message but for pings: JSON in single quotes, hexadecimal, or "close CODE reason". */
  String next() throws IOException {
    Frame frame = unread.isEmpty() ? read() : unread.remove();
    byte[] bytes = frame.payload().array();
    return switch (frame.opcode()) {
      case TEXT -> new String(bytes, UTF_8).replace('"', '\'');
      case BINARY -> HexFormat.of().formatHex(bytes);
      case CLOSE ->
          "close "
              + ByteBuffer.wrap(bytes).getShort()
              + " "
              + new String(bytes, 2, bytes.length - 2, UTF_8);
      default -> next();
    };
  }

  private Frame read() throws IOException {
    int opcode = in.readUnsignedByte() & 0xF;
    int length = in.readUnsignedByte();
    byte[] payload =
        new byte
            [length < 126 ? length : length == 126 ? in.readUnsignedShort() : (int) in.readLong()];
    in.readFully(payload);
    return new Frame(opcode, ByteBuffer.wrap(payload));
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
