package iwf.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * An MCPTT server's end of one TCP connection, which says 200 to everything. It parses no more than
 * that takes: a whole SIP stack would compete with the gateway for the cores.
 */
final class BareServer implements AutoCloseable {
  private static final String LENGTH = "Content-Length: ";
  private static final String MESSAGE =
      """
      MESSAGE sip:iwf@lmr.example.org SIP/2.0
      Via: SIP/2.0/TCP 127.0.0.1:%d;branch=z9hG4bK%s
      Max-Forwards: 70
      From: <sip:server@mcptt.example.com>;tag=1
      To: <sip:iwf@lmr.example.org>
      Call-ID: %2$s
      CSeq: 1 MESSAGE
      Accept-Contact: *;+g.3gpp.icsi-ref="urn%%3Aurn-7%%3A3gpp-service.ims.icsi.mcptt";require;explicit
      Content-Type: multipart/mixed;boundary=b
      Content-Length: %d

      """
          .replace("\n", "\r\n");

  private final Socket socket;
  private final BufferedReader in;

  BareServer(Socket socket) throws IOException {
    this.socket = socket;
    this.in = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
    socket.setTcpNoDelay(true);
  }

  /** Sends a MESSAGE with these parts, whose boundary is {@code b}. */
  void send(String parts) throws IOException {
    String body = parts.replace("\n", "\r\n");
    write(MESSAGE.formatted(socket.getLocalPort(), UUID.randomUUID(), body.length()) + body);
  }

  /** The body of the next request, which has been answered. */
  String receive() throws IOException {
    String first = line();
    StringBuilder ok = new StringBuilder("SIP/2.0 200 OK\r\n");
    int length = 0;
    for (String header = line(); !header.isEmpty(); header = line()) {
      if (header.startsWith(LENGTH)) {
        length = Integer.parseInt(header.substring(LENGTH.length()));
      } else if (Stream.of("Via:", "From:", "To:", "Call-ID:", "CSeq:")
          .anyMatch(header::startsWith)) {
        ok.append(header).append(header.startsWith("To:") ? ";tag=1\r\n" : "\r\n");
      }
    }
    String body = body(length);
    if (first.startsWith("SIP/2.0 200 ")) {
      return receive();
    } else if (first.startsWith("SIP/2.0 ")) {
      throw new IOException("the gateway answered " + first);
    }
    write(ok + LENGTH + "0\r\n\r\n");
    return body;
  }

  private String line() throws IOException {
    String line = in.readLine();
    if (line == null) {
      throw new EOFException("the gateway closed the connection");
    }
    return line;
  }

  private String body(int length) throws IOException {
    char[] body = new char[length];
    for (int at = 0; at < length; ) {
      int read = in.read(body, at, length - at);
      if (read < 0) {
        throw new EOFException("the gateway closed the connection");
      }
      at += read;
    }
    return new String(body);
  }

  private void write(String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
