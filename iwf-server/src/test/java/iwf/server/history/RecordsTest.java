package iwf.server.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.config.Providers;
import iwf.config.Settings;
import iwf.config.SettingsFile;
import iwf.core.directory.McpttId;
import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Refusal;
import iwf.media.mcptt.MediaTap;
import iwf.server.history.CallRecord.Outcome;
import iwf.server.history.CallRecord.Summary;
import iwf.server.history.CallRecord.Transmission;
import iwf.sip.stack.Hop;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.io.StringWriter;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordsTest {
  private static final McpttId FIRE = McpttId.of("sip:fire@lmr.example.org");
  private static final McpttId ENGINE = McpttId.of("sip:engine5@lmr.example.org");
  private static final McpttId DISPATCH = McpttId.of("sip:dispatch@mcptt.example.com");
  private static final InetSocketAddress MEDIA =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 20000);
  private static final Hop HOP =
      new Hop(Transport.UDP, new InetSocketAddress(InetAddress.getLoopbackAddress(), 5060));
  private static final Duration SECOND = Duration.ofSeconds(1);

  @TempDir Path folder;
  private final Queue<String> drops = new ConcurrentLinkedQueue<>();
  private volatile Instant now = Instant.parse("2026-03-01T03:00:00Z");
  private volatile long free = Long.MAX_VALUE;
  private Records records;
  private Tracer fire;

  private void open(String talkersName) throws Exception {
    Path file = folder.resolve("gateway.yaml");
    Files.writeString(
        file,
        """
        gateway: {domain: lmr.example.org}
        sip: {listen: "udp://127.0.0.1:5060"}
        media: {address: 127.0.0.1, ports: 20000-20999}
        records: {days: 2, megabytes: 16}
        users: [{id: "sip:engine5@lmr.example.org", name: '%s'}]
        """
            .formatted(talkersName));
    Settings settings = SettingsFile.read(file, Map.of(), new Providers(List.of(), List.of()));
    Clock clock =
        new Clock() {
          @Override
          public Instant instant() {
            return now;
          }

          @Override
          public ZoneId getZone() {
            return ZoneOffset.UTC;
          }

          @Override
          public Clock withZone(ZoneId zone) {
            return this;
          }
        };
    records =
        new Records(
            folder, settings.directory(), settings.diagnostics(), drops::add, clock, () -> free);
    fire = records.group(FIRE);
  }

  private void start() throws Exception {
    open("Engine 5");
    records.start();
  }

  @AfterEach
  void stop() {
    records.stop().toCompletableFuture().join();
    assertFalse(drops.contains("internal_error"));
  }

  private void pass(Duration time) {
    now = now.plus(time);
  }

  private void talk() {
    fire.talkStarted(ENGINE, "p25", Duration.ZERO);
    pass(SECOND);
    fire.talkEnded(ENGINE, "p25", SECOND);
  }

  private String call() {
    fire.callStarted(ENGINE);
    talk();
    fire.callEnded(CallEnd.HANG_TIME);
    return fire.callId();
  }

  private List<String> found(Search search) throws IOException {
    return records.history().search(search, null, History.MAX_PAGE).calls().stream()
        .map(Summary::id)
        .toList();
  }

  private CallRecord record(String id) throws IOException {
    return records.history().call(id).orElseThrow();
  }

  private static Search text(String words) {
    return new Search(words, null, null, null, null, false);
  }

  private static Dialog leg() {
    return new Dialog() {
      @Override
      public void hangUp() {}

      @Override
      public void verify() {}

      @Override
      public void change(Change change) {}
    };
  }

  private void sip(boolean sent, String firstLine, String callId, String rest) {
    records
        .sipTap()
        .message(
            sent,
            HOP,
            HOP,
            (firstLine
                    + "\r\ni: "
                    + callId
                    + "\r\nCSeq: 1 INVITE\r\nTo: <sip:fire@lmr.example.org>\r\n"
                    + rest)
                .getBytes(UTF_8));
  }

  @Test
  void findsCallsByWordsUserGroupTimeAndTroubleAPageAtATime() throws Exception {
    start();
    String first = call();
    Instant between = now;
    fire.invitationFailed(DISPATCH, Refusal.UNREACHABLE);
    pass(Duration.ofMinutes(1));
    String second = call();

    assertEquals(List.of(second, first), found(text("ENGINE 5 p25")));
    assertEquals(List.of(first), found(text("engine dispatch")));
    assertEquals(List.of(second), found(text(second)));
    assertEquals(List.of(), found(text("%' OR 1=1 --")));
    assertEquals(
        List.of(first),
        found(new Search(null, FIRE.toString(), DISPATCH.toString(), null, null, false)));
    assertEquals(List.of(), found(new Search(null, null, "sip:dispatch", null, null, false)));
    assertEquals(List.of(second), found(new Search(null, null, null, between, Instant.MAX, false)));
    assertEquals(List.of(first), found(new Search(null, null, null, null, null, true)));
    History.Page page = records.history().search(Search.ALL, null, 1);
    History.Page last = records.history().search(Search.ALL, page.next(), 1);
    assertEquals(
        List.of(second, first), List.of(page.calls().get(0).id(), last.calls().get(0).id()));
    assertNull(last.next());
    assertEquals(Optional.empty(), records.history().call("../no such"));
  }

  @Test
  void eachTransmissionSaysWhoMissedItAndWhy() throws Exception {
    start();
    fire.callStarted(ENGINE);
    talk();
    fire.framesLost(ENGINE, "p25", 3);
    fire.invitationFailed(DISPATCH, Refusal.BUSY);
    fire.radiosNotReached(ENGINE, "dmr", Loss.LINK_DOWN);
    pass(SECOND);
    fire.radioNotHeard(ENGINE, "p25", Loss.BUSY);
    pass(SECOND);
    talk();
    fire.radioNotHeard(ENGINE, "p25", Loss.TOO_LONG);

    String busy = "dispatch could not be called. The user was busy.";
    assertEquals(
        List.of(
            List.of(
                "60 ms of speech were lost on the way to the gateway.",
                busy,
                "Radios on dmr missed some or all of it. The link to the radio system was down."),
            List.of("Not heard. Somebody else was talking."),
            List.of(busy, "Cut off. It went on for longer than max_talk.")),
        record(fire.callId()).transmissions().stream().map(Transmission::losses).toList());
  }

  @Test
  void packetsWaitUntilTheirCallIsKnownAndAreStoredMasked() throws Exception {
    start();
    Dialog leg = leg();
    records.mediaTap(MEDIA).refused(false, "came from elsewhere");
    records.sipTap().leg(leg, "c1", "county");
    sip(
        true,
        "INVITE sip:x SIP/2.0",
        "c1",
        "\r\nm=audio 20000 RTP/AVP 97\r\na=key-mgmt:mikey SECRET\r\n");
    sip(
        false,
        "SIP/2.0 403 Forbidden",
        "c1",
        "Warning: 399 h \"120 user is not affiliated\"\r\n\r\n");
    fire.calling(leg, ENGINE, null);
    fire.invitationFailed(FIRE, Refusal.NOT_AFFILIATED);

    CallRecord call = record(fire.callId());
    assertEquals(
        "The MCPTT system could not be called. The user is not affiliated to the group.",
        call.summary().reason());
    assertEquals(
        List.of("Packet refused", "INVITE", "403 Forbidden (INVITE)"),
        call.ladder().stream().limit(3).map(CallRecord.Event::label).toList());
    assertEquals(
        "It was forbidden. Warning: 120 user is not affiliated.", call.ladder().get(2).reason());
    assertTrue(call.ladder().get(1).message().contains("mikey xxxxxx"));
    assertFalse(
        new String(records.history().pcap(fire.callId()).orElseThrow(), UTF_8).contains("SECRET"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "=1+1|'=1+1",
        "+1|'+1",
        "-1|'-1",
        "@SUM(A1)|'@SUM(A1)",
        "a;=1|\"a;'=1\"",
        "say \"hi\", 5|\"say \"\"hi\"\", 5\""
      })
  void aNameStaysTextInASpreadsheet(String name, String cell) throws Exception {
    open(name);
    records.start();
    call();
    StringWriter csv = new StringWriter();
    records.history().csv(Search.ALL, csv);
    assertTrue(
        csv.toString()
            .endsWith(
                "2026-03-01T03:00:00Z,sip:engine5@lmr.example.org," + cell + ",p25,0,1000,\r\n"),
        csv::toString);
  }

  @Test
  void aLongCallGoesOnInAnotherRecordWithItsLegs() throws Exception {
    start();
    Dialog leg = leg();
    fire.calling(leg, ENGINE, DISPATCH);
    records.sipTap().leg(leg, "c1", "county");
    fire.callStarted(ENGINE);
    String first = fire.callId();
    for (int i = 0; i <= Tracer.TALKS_PER_RECORD; i++) {
      talk();
    }
    sip(false, "SIP/2.0 200 OK", "c1", "");

    assertEquals("It goes on as call " + fire.callId() + ".", record(first).summary().reason());
    CallRecord next = record(fire.callId());
    assertEquals(
        List.of(Outcome.IN_PROGRESS, 1),
        List.of(next.summary().outcome(), next.transmissions().size()));
    assertEquals("county", next.ladder().get(next.ladder().size() - 1).from());
  }

  @Test
  void noCallStaysInProgressForEver() throws Exception {
    start();
    fire.callStarted(ENGINE);
    String running = fire.callId();
    String dropped = records.privateCalls().attempted(ENGINE, DISPATCH).callId();
    pass(Duration.ofMinutes(6));
    assertEquals(Outcome.FAILED, record(dropped).summary().outcome());
    stop();
    start();
    assertEquals(Outcome.INTERRUPTED, record(running).summary().outcome());
  }

  @Test
  void oldCallsGo() throws Exception {
    start();
    call();
    pass(Duration.ofDays(1));
    String kept = call();
    assertEquals(2, found(Search.ALL).size());
    pass(Duration.ofHours(25));
    assertEquals(List.of(kept), found(Search.ALL));
  }

  @Test
  void theOldestCallsMakeRoom() throws Exception {
    start();
    String body = "\r\n" + "z".repeat(50_000);
    for (int i = 0; i < 600; i++) {
      sip(false, "INVITE sip:x SIP/2.0", "c" + i, body);
      sip(true, "SIP/2.0 404 Not Found", "c" + i, "");
      if (i % 50 == 49) {
        found(Search.ALL);
      }
    }
    String newest = call();
    List<String> left = found(Search.ALL);
    stop();
    assertEquals(newest, left.get(0));
    assertTrue(left.size() > 200 && left.size() < 340, left.size() + " are left");
    assertTrue(Files.size(folder.resolve("history.db")) < 20 << 20);
  }

  @Test
  void aFullDiskCostsLaddersAndTheCallsAreWrittenOnceThereIsRoom() throws Exception {
    free = HistoryWriter.RESERVE - 1;
    start();
    String id = call();
    assertEquals(List.of(), found(Search.ALL));
    assertFalse(records.isWriting());
    assertTrue(drops.contains("write_failed"));

    free = Long.MAX_VALUE;
    pass(HistoryWriter.RETRY);
    assertEquals(SECOND, record(id).transmissions().get(0).length());
    assertTrue(records.isWriting());
  }

  @Test
  void aNewerGatewaysFileIsLeftAlone() throws Exception {
    start();
    call();
    stop();
    Path file = folder.resolve("history.db");
    try (var connection = DriverManager.getConnection("jdbc:sqlite:" + file);
        var sql = connection.createStatement()) {
      sql.execute("PRAGMA user_version = 2");
    }
    byte[] before = Files.readAllBytes(file);
    start();
    call();
    stop();
    assertFalse(records.isWriting());
    assertArrayEquals(before, Files.readAllBytes(file));
  }

  @Test
  void whileTheWriterHangsPacketsAreShedBeforeCalls() throws Exception {
    open("Engine 5");
    byte[] large = new byte[1 << 16];
    for (long sent = 0; sent < Scribe.BUDGET; sent += large.length) {
      records.sipTap().message(true, HOP, HOP, large);
    }
    String id = call();
    assertEquals(Set.of("packet_shed"), Set.copyOf(drops));
    records.start();
    assertEquals(Outcome.COMPLETED, record(id).summary().outcome());
  }

  @Test
  void speechThatIsNotTracedAllocatesNothing() throws Exception {
    open("Engine 5");
    MediaTap tap = records.mediaTap(MEDIA);
    ByteBuffer packet = ByteBuffer.allocate(60);
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    int packets = 100_000;
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < packets; i++) {
      tap.packet(false, true, packet, MEDIA);
    }
    assertEquals(0, (threads.getCurrentThreadAllocatedBytes() - before) / packets);
  }

  @Test
  void aCallThatIsNeverSetUpDoesNotRewriteTheOneJustBeforeIt() throws Exception {
    start();
    String completed = call();
    fire.callEnded(CallEnd.NOT_SET_UP);
    assertNotEquals(completed, fire.callId());
  }
}
