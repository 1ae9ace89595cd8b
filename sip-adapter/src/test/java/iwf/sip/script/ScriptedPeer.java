package iwf.sip.script;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** A SIP peer made of plain sockets and strings. It shares no code with the stack. */
public final class ScriptedPeer implements AutoCloseable {
  /** What its TCP port does. */
  public enum Tcp {
    REFUSES,
    SERVES,
    /** Connections open, and are never read. */
    HANGS
  }

  private interface Io {
    void run() throws IOException;
  }

  private static final AtomicInteger SERIAL = new AtomicInteger();

  private final BlockingQueue<Text> inbox = new LinkedBlockingQueue<>();
  private final List<Closeable> open = new CopyOnWriteArrayList<>();
  private final String host;
  private DatagramSocket udp;
  private SocketAddress target;
  private OutputStream connection;
  private volatile boolean ignoresOptions;

  public ScriptedPeer(Tcp tcp) throws IOException {
    this("127.0.0.1", tcp);
  }

  public ScriptedPeer(String host, Tcp tcp) throws IOException {
    this.host = host;
    InetAddress address = InetAddress.getByName(host);
    while (udp == null) {
      // The TCP port is held even when it refuses, so that nothing else can answer there.
      Closeable holder;
      int port;
      if (tcp == Tcp.REFUSES) {
        Socket bound = new Socket();
        bound.bind(new InetSocketAddress(address, 0));
        holder = bound;
        port = bound.getLocalPort();
      } else {
        ServerSocket server = new ServerSocket(0, 50, address);
        holder = server;
        port = server.getLocalPort();
        if (tcp == Tcp.SERVES) {
          spawn(() -> serve(server));
        }
      }
      try {
        udp = new DatagramSocket(port, address);
        open.addAll(List.of(holder, udp));
      } catch (BindException taken) {
        holder.close();
      }
    }
    spawn(this::readDatagrams);
  }

  public InetSocketAddress address() {
    return (InetSocketAddress) udp.getLocalSocketAddress();
  }

  public String hostPort() {
    return host + ":" + udp.getLocalPort();
  }

  /** Where its requests go, by UDP. */
  public void aimAt(SocketAddress target) {
    this.target = target;
  }

  /** Its requests go by this connection from now on. */
  public Socket connect(InetSocketAddress to) throws IOException {
    Socket socket = new Socket(to.getAddress(), to.getPort(), address().getAddress(), 0);
    connection = socket.getOutputStream();
    open.add(socket);
    spawn(() -> readStream(socket));
    return socket;
  }

  /** Probes never reach the script. */
  public void ignoreOptions() {
    ignoresOptions = true;
  }

  public void send(String text) {
    write(text, target, connection);
  }

  /** Sends a request outside any dialog, and returns it. */
  public Text request(String method, String uri, String body, String... headers) {
    int serial = SERIAL.incrementAndGet();
    String from = "<sip:peer@example.com>;tag=p" + serial;
    return request(method, uri, from, "<" + uri + ">", "call" + serial, 1, body, headers);
  }

  private Text request(
      String method,
      String uri,
      String from,
      String to,
      String callId,
      int cseq,
      String body,
      String... headers) {
    String transport = connection == null ? "UDP " : "TCP ";
    List<String> lines = new ArrayList<>();
    lines.add(method + " " + uri + " SIP/2.0");
    lines.add(
        "Via: SIP/2.0/" + transport + hostPort() + ";branch=z9hG4bK" + SERIAL.incrementAndGet());
    lines.addAll(List.of("From: " + from, "To: " + to, "Call-ID: " + callId));
    lines.add("CSeq: " + cseq + " " + method);
    lines.addAll(List.of(headers));
    String text = compose(lines, body);
    send(text);
    return new Text(text, target, connection);
  }

  /** Sends a request in the dialog of a message: our request to the peer, or our 2xx to its own. */
  public Text inDialog(Text ours, String method, int cseq, String body, String... headers) {
    boolean response = ours.whole().startsWith("SIP/");
    String from = response ? ours.header("From") : tagged(ours.header("To"));
    String to = ours.header(response ? "To" : "From");
    return request(
        method, ours.contactUri(), from, to, ours.header("Call-ID"), cseq, body, headers);
  }

  public void cancel(Text invite) {
    send(
        compose(
            List.of(
                invite.firstLine().replaceFirst("INVITE", "CANCEL"),
                "Via: " + invite.header("Via"),
                "From: " + invite.header("From"),
                "To: " + invite.header("To"),
                "Call-ID: " + invite.header("Call-ID"),
                "CSeq: " + invite.header("CSeq").replace("INVITE", "CANCEL")),
            ""));
  }

  /** Answers by the way the request came, and returns the answer. */
  public String respond(Text request, int status, String body, String... headers) {
    List<String> lines = new ArrayList<>(List.of("SIP/2.0 " + status + " Scripted"));
    for (String name : List.of("Via", "From", "Call-ID", "CSeq")) {
      lines.add(name + ": " + request.header(name));
    }
    lines.add("To: " + tagged(request.header("To")));
    lines.addAll(List.of(headers));
    String text = compose(lines, body);
    write(text, request.source(), request.stream());
    return text;
  }

  private static String tagged(String address) {
    return address.contains(";tag=") ? address : address + ";tag=scripted";
  }

  private static String compose(List<String> lines, String body) {
    return String.join("\r\n", lines) + "\r\nContent-Length: " + body.length() + "\r\n\r\n" + body;
  }

  /** The next message, which must start like this. */
  public Text expect(String start) {
    Text text = next();
    assertTrue(text.whole().startsWith(start), () -> "wanted " + start + ", got " + text.whole());
    return text;
  }

  /** The next message, which must be a response with this status. A 100 before it is skipped. */
  public Text expect(int status) {
    Text text = next();
    if (status != 100 && text.whole().startsWith("SIP/2.0 100 ")) {
      return expect(status);
    }
    assertTrue(text.whole().startsWith("SIP/2.0 " + status + " "), text::whole);
    return text;
  }

  /**
   * Returns once the far end has handled all that was sent to it, with what it sent meanwhile. It
   * asks after a dialog that does not exist, and waits for the answer.
   */
  public List<Text> drain() {
    String callId = "drain" + SERIAL.incrementAndGet();
    request("INFO", "sip:x@example.com", "<sip:a@b>;tag=1", "<sip:c@d>;tag=2", callId, 1, "");
    List<Text> earlier = new ArrayList<>();
    for (Text text = next(); !callId.equals(text.header("Call-ID")); text = next()) {
      earlier.add(text);
    }
    return earlier;
  }

  public void expectNothing() {
    List<Text> earlier = drain();
    assertTrue(earlier.isEmpty(), () -> "wanted nothing, got " + earlier.get(0).whole());
  }

  private Text next() {
    try {
      Text text = inbox.poll(20, TimeUnit.SECONDS);
      assertNotNull(text, "no message came");
      boolean probe = text.whole().startsWith("OPTIONS") && !text.header("To").contains(";tag=");
      return ignoresOptions && probe ? next() : text;
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private void write(String text, SocketAddress to, OutputStream stream) {
    byte[] octets = text.getBytes(ISO_8859_1);
    try {
      if (stream == null) {
        udp.send(new DatagramPacket(octets, octets.length, to));
      } else {
        stream.write(octets);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void readDatagrams() throws IOException {
    while (!udp.isClosed()) {
      DatagramPacket packet = new DatagramPacket(new byte[65535], 65535);
      udp.receive(packet);
      String text = new String(packet.getData(), 0, packet.getLength(), ISO_8859_1);
      inbox.add(new Text(text, packet.getSocketAddress(), null));
    }
  }

  private void serve(ServerSocket server) throws IOException {
    while (!server.isClosed()) {
      Socket socket = server.accept();
      open.add(socket);
      spawn(() -> readStream(socket));
    }
  }

  private void readStream(Socket socket) throws IOException {
    InputStream in = new BufferedInputStream(socket.getInputStream());
    StringBuilder head = new StringBuilder();
    for (int octet = in.read(); octet >= 0; octet = in.read()) {
      head.append((char) octet);
      if (head.indexOf("\r\n\r\n", head.length() - 4) >= 0) {
        int length =
            Integer.parseInt(new Text(head.toString(), null, null).header("Content-Length"));
        String whole = head + new String(in.readNBytes(length), ISO_8859_1);
        inbox.add(new Text(whole, socket.getRemoteSocketAddress(), socket.getOutputStream()));
        head.setLength(0);
      }
    }
    inbox.add(new Text("CLOSED\r\n\r\n", socket.getRemoteSocketAddress(), null));
  }

  private static void spawn(Io io) {
    Thread thread =
        new Thread(
            () -> {
              try {
                io.run();
              } catch (IOException closed) {
                // The test is over, or the far end reset the connection.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    for (Closeable socket : open) {
      socket.close();
    }
  }
}
