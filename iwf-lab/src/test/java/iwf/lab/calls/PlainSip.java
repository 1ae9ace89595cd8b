package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import iwf.core.directory.McpttId;
import iwf.lab.mcptt.McpttSystem;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An MCPTT system's requests as plain text, and a socket on loopback to send them from. */
final class PlainSip implements AutoCloseable {
  static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final AtomicInteger SERIAL = new AtomicInteger();

  private static final String CALL =
      """
      --b
      Content-Type: application/sdp

      v=0
      o=- 1 1 IN IP4 127.0.0.1
      s=-
      c=IN IP4 127.0.0.1
      t=0 0
      m=audio %1$d RTP/AVP 96
      a=rtpmap:96 AMR-WB/16000
      m=application %1$d udp MCPTT

      --b
      Content-Type: application/vnd.3gpp.mcptt-info+xml

      <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
      <session-type>prearranged</session-type>
      <mcptt-request-uri type="Normal"><mcpttURI>%2$s</mcpttURI></mcptt-request-uri>
      <mcptt-calling-user-id type="Normal"><mcpttURI>%3$s</mcpttURI></mcptt-calling-user-id>
      </mcptt-Params></mcpttinfo>
      --b--
      """;

  private static final String TAGS =
      ";+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";

  private final DatagramSocket socket = new DatagramSocket(0, LOOPBACK);
  private final DatagramSocket media = new DatagramSocket(0, LOOPBACK);
  private final int gatewayPort;

  PlainSip(int gatewayPort) throws IOException {
    this.gatewayPort = gatewayPort;
    socket.setSoTimeout(500);
  }

  /** The body of a call to a group of the gateway's. */
  String call(McpttId caller, McpttId group) {
    return CALL.formatted(media.getLocalPort(), group, caller).replace("\n", "\r\n");
  }

  String invite(String body, String... headers) {
    return request(
        "INVITE",
        body,
        String.join(
            "\r\n",
            Stream.concat(
                    Stream.of(
                        "Accept-Contact: *" + TAGS + ";require;explicit",
                        "Content-Type: multipart/mixed;boundary=b"),
                    Stream.of(headers))
                .toList()));
  }

  String request(String method, String body, String header) {
    int serial = SERIAL.incrementAndGet();
    String here = "127.0.0.1:" + socket.getLocalPort();
    return String.join(
        "\r\n",
        method + " sip:iwf@lmr.example.org SIP/2.0",
        "Via: SIP/2.0/UDP " + here + ";branch=z9hG4bKplain" + serial,
        "From: <" + McpttSystem.IDENTITY + ">;tag=" + serial,
        "To: <sip:iwf@lmr.example.org>",
        "Call-ID: plain" + serial,
        "CSeq: 1 " + method,
        "Contact: <sip:leg@" + here + ">" + TAGS,
        header,
        "Content-Length: " + body.length(),
        "",
        body);
  }

  /** The ACK of a 2xx. */
  static String ack(String ok) {
    String via = header(ok, "Via").replace("z9hG4bK", "z9hG4bKack");
    return "ACK sip:iwf@lmr.example.org SIP/2.0\r\nVia: "
        + via
        + "\r\n"
        + dialogOf(ok)
        + "CSeq: 1 ACK\r\nContent-Length: 0\r\n\r\n";
  }

  static String ok(String request) {
    return "SIP/2.0 200 OK\r\nVia: "
        + header(request, "Via")
        + "\r\n"
        + dialogOf(request)
        + "CSeq: "
        + header(request, "CSeq")
        + "\r\nContent-Length: 0\r\n\r\n";
  }

  private static String dialogOf(String message) {
    return Stream.of("From", "To", "Call-ID")
        .map(name -> name + ": " + header(message, name) + "\r\n")
        .collect(Collectors.joining());
  }

  /** Empty if it has none. */
  static String header(String message, String name) {
    return message
        .lines()
        .filter(line -> line.startsWith(name + ": "))
        .map(line -> line.substring(name.length() + 2))
        .findFirst()
        .orElse("");
  }

  /** Reads a message that has no body from a connection. */
  static String head(java.io.BufferedReader in) throws IOException {
    StringBuilder head = new StringBuilder();
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      if (line.isEmpty()) {
        return head.toString();
      }
      head.append(line).append("\r\n");
    }
    throw new java.io.EOFException();
  }

  static int status(String response) {
    return Integer.parseInt(response.substring(8, 11));
  }

  void send(String text) throws IOException {
    byte[] octets = text.getBytes(ISO_8859_1);
    socket.send(new DatagramPacket(octets, octets.length, LOOPBACK, gatewayPort));
  }

  /** Repeats a request until it has a final response, and gives that. */
  String ask(String request) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
    for (int tries = 0; tries < 60; tries++) {
      send(request);
      try {
        while (true) {
          socket.receive(packet);
          String text = new String(packet.getData(), 0, packet.getLength(), ISO_8859_1);
          if (text.startsWith("SIP/")
              && status(text) >= 200
              && header(text, "Call-ID").equals(header(request, "Call-ID"))) {
            return text;
          }
        }
      } catch (SocketTimeoutException lost) {
        // It is sent again.
      }
    }
    throw new IOException("no answer to " + request.lines().findFirst().orElseThrow());
  }

  @Override
  public void close() {
    socket.close();
    media.close();
  }
}
