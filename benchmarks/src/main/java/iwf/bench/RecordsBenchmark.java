package iwf.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import iwf.config.Providers;
import iwf.config.SettingsFile;
import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.journal.CallEnd;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.media.floor.FloorCodec;
import iwf.media.mcptt.MediaTap;
import iwf.server.history.Records;
import iwf.server.history.Search;
import iwf.server.history.Tracer;
import iwf.sip.stack.Hop;
import iwf.sip.stack.SipAddress.Transport;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * Reports calls to the records at a steady rate, with no sockets, and says what keeping them cost.
 * Each has one leg, one transmission, six SIP messages and three of floor control.
 */
public final class RecordsBenchmark {
  private static final int CALLS_PER_SECOND = 1000;
  private static final int SECONDS = 10;
  private static final McpttId ENGINE = McpttId.of("sip:engine5@lmr.example.org");
  private static final McpttId DISPATCH = McpttId.of("sip:dispatch@mcptt.example.com");
  private static final InetSocketAddress MEDIA =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 20000);
  private static final Hop PEER =
      new Hop(Transport.UDP, new InetSocketAddress(MEDIA.getAddress(), 5060));
  private static final String HEADERS =
      """
      Via: SIP/2.0/UDP 127.0.0.1:5060;branch=z9hG4bK0123456789abcdef\r
      From: <sip:iwf@lmr.example.org>;tag=0123456789\r
      To: <sip:dispatch@mcptt.example.com>\r
      Contact: <sip:iwf@127.0.0.1:5060>;+g.3gpp.mcptt;isfocus\r
      """;
  private static final String BODY =
      "Content-Type: multipart/mixed;boundary=b\r\n\r\nm=audio 20000 RTP/AVP 97\r\n"
          + "<mcptt-request-uri><mcpttURI>sip:dispatch@mcptt.example.com</mcpttURI></mcptt-request-uri>\r\n"
              .repeat(18);

  private final Records records;
  private final Tracer group;
  private final ByteBuffer floor;

  private RecordsBenchmark(Records records) {
    this.records = records;
    this.group = records.group(McpttId.of("sip:fire@lmr.example.org"));
    ByteBuf idle = Unpooled.buffer();
    FloorCodec.write(FloorPacket.of(new FloorMessage.Idle(1)), 1, idle);
    this.floor = idle.nioBuffer();
  }

  public static void main(String[] arguments) throws Exception {
    Path folder = Files.createTempDirectory("iwf-records");
    Path file = folder.resolve("gateway.yaml");
    Files.writeString(
        file,
        """
        gateway: {domain: lmr.example.org, state: .}
        sip: {listen: "udp://127.0.0.1:5060"}
        media: {address: 127.0.0.1, ports: 20000-20999}
        records: {megabytes: 64}
        """);
    Map<String, Integer> shed = new ConcurrentHashMap<>();
    Records records =
        new Records(
            SettingsFile.read(file, Map.of(), Providers.builtIn()),
            why -> shed.merge(why, 1, Integer::sum));
    records.start();
    try {
      RecordsBenchmark load = new RecordsBenchmark(records);
      Thread writer =
          Thread.getAllStackTraces().keySet().stream()
              .filter(one -> one.getName().equals("history"))
              .findAny()
              .orElseThrow();
      ThreadMXBean threads = ManagementFactory.getThreadMXBean();
      for (String round : List.of("warm-up", "measured")) {
        shed.clear();
        long cpu = threads.getThreadCpuTime(writer.getId());
        load.run(round);
        records.history().search(Search.ALL, null, 1);
        System.out.printf(
            "%s: %d calls/s for %d s; the writer took %d us a call; shed %s; the file is %d MiB%n",
            round,
            CALLS_PER_SECOND,
            SECONDS,
            (threads.getThreadCpuTime(writer.getId()) - cpu) / 1000 / CALLS_PER_SECOND / SECONDS,
            shed,
            Files.size(folder.resolve("history.db")) >> 20);
      }
    } finally {
      records.stop().toCompletableFuture().join();
      try (Stream<Path> files = Files.list(folder)) {
        for (Path made : files.toList()) {
          Files.delete(made);
        }
      }
      Files.delete(folder);
    }
  }

  private void run(String round) {
    long start = System.nanoTime();
    for (int i = 0; i < CALLS_PER_SECOND * SECONDS; i++) {
      LockSupport.parkNanos(start + i * (1_000_000_000L / CALLS_PER_SECOND) - System.nanoTime());
      call(round + i);
    }
  }

  private void call(String callId) {
    Dialog leg =
        new Dialog() {
          @Override
          public void hangUp() {}

          @Override
          public void verify() {}

          @Override
          public void change(Change change) {}
        };
    MediaTap media = records.mediaTap(MEDIA);
    group.calling(leg, ENGINE, DISPATCH);
    records.sipTap().leg(leg, callId, "county");
    sip(true, "INVITE sip:x SIP/2.0", callId, "1 INVITE", BODY);
    sip(false, "SIP/2.0 100 Trying", callId, "1 INVITE", "\r\n");
    sip(false, "SIP/2.0 200 OK", callId, "1 INVITE", BODY);
    sip(true, "ACK sip:x SIP/2.0", callId, "1 ACK", "\r\n");
    group.callStarted(ENGINE);
    group.talkStarted(ENGINE, "p25", Duration.ZERO);
    for (int i = 0; i < 3; i++) {
      media.packet(true, true, floor, MEDIA);
    }
    group.talkEnded(ENGINE, "p25", Duration.ofSeconds(1));
    group.callEnded(CallEnd.HANG_TIME);
    sip(true, "BYE sip:x SIP/2.0", callId, "2 BYE", "\r\n");
    sip(false, "SIP/2.0 200 OK", callId, "2 BYE", "\r\n");
  }

  private void sip(boolean sent, String firstLine, String callId, String cseq, String body) {
    String text =
        firstLine + "\r\nCall-ID: " + callId + "\r\nCSeq: " + cseq + "\r\n" + HEADERS + body;
    records.sipTap().message(sent, PEER, PEER, text.getBytes(UTF_8));
  }
}
