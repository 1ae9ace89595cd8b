package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.vertx.core.json.JsonObject;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.OfferedCall;
import iwf.lab.mcptt.Phone;
import iwf.lab.mcptt.PlacedCall;
import iwf.lab.mcptt.PrivatePhone;
import iwf.lab.p25.RadioCall;
import iwf.lab.p25.Talk;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Urgency;
import iwf.lmr.testkit.Programs;
import iwf.server.history.CallRecord;
import iwf.server.history.CallRecord.Kind;
import iwf.server.history.CallRecord.Outcome;
import iwf.server.history.CallRecord.Summary;
import iwf.server.history.History;
import iwf.server.history.Search;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** "Why did dispatch not hear Engine 5?", asked of the running gateway. */
class RecordsTest extends GatewayFixture {
  private static final String GROUP =
      """
      users:
        - {id: "sip:engine5@lmr.example.org", name: Engine 5, units: {p25: 51}}
        - {id: "sip:dispatch@mcptt.example.com", name: Dispatch, units: {p25: 1000}}
      groups:
        - id: sip:ems@lmr.example.org
          talkgroups: {p25: 1, repeater: 1}
          members: ["sip:alice@mcptt.example.com", "sip:dispatch@mcptt.example.com"]
      """;

  private Phone affiliated(String name) throws Exception {
    Phone phone = mcptt.phone(name, EMS);
    await(phone.affiliate());
    return phone;
  }

  private static Talk briefly() {
    return Talk.of(1, 51, frames(Phrases.RESPONDING, Codec.IMBE).subList(0, 27));
  }

  /** Stops the gateway, and gives its calls, oldest first. */
  private List<CallRecord> calls() throws Exception {
    assertEquals(0, gateway.terminate());
    List<CallRecord> calls = new ArrayList<>();
    for (Summary call : history().search(Search.ALL, null, 100).calls()) {
      calls.add(0, history().call(call.id()).orElseThrow());
    }
    return calls;
  }

  private History history() {
    return History.in(folder.resolve("state"));
  }

  private static void assertLadder(CallRecord call, String... steps) {
    List<String> ladder =
        call.ladder().stream()
            .map(
                e ->
                    e.from()
                        + " > "
                        + e.to()
                        + ": "
                        + e.label()
                        + (e.reason() == null ? "" : " / " + e.reason()))
            .toList();
    for (String step : steps) {
      assertTrue(
          ladder.stream().anyMatch(line -> line.startsWith(step)),
          () -> "no '" + step + "' in\n" + String.join("\n", ladder));
    }
  }

  private List<String> tshark(String arguments) throws Exception {
    return new String(Programs.runLine(folder, "tshark -n " + arguments), UTF_8).lines().toList();
  }

  @Test
  void aGroupCallSaysWhoTalkedAndWhoWasNotInItAndWiresharkReadsItsPackets() throws Exception {
    start("amr-wb", GROUP + "records: {rtp: true}\n");
    Phone alice = affiliated("alice");
    await(p25.talk(briefly()));
    alice.awaitHeard(PATIENCE);
    await(alice.talk(frames(Phrases.RESPOND, Codec.AMR_WB).subList(0, 20)));
    p25.awaitHeard(PATIENCE);

    assertEquals(1, gateway.metric("iwf_access_time_seconds_count", "from-radio", "\"new\""));
    assertEquals(1, gateway.metric("iwf_access_time_seconds_count", "to-radio", "running", "p25"));
    assertTrue(gateway.metric("iwf_added_delay_seconds_count", "to-mcptt") > 0);
    assertTrue(gateway.metric("iwf_event_loop_lag_seconds_count") > 0);

    List<CallRecord> calls = calls();
    assertEquals(1, calls.size(), calls::toString);
    CallRecord call = calls.get(0);
    assertEquals(Outcome.COMPLETED, call.summary().outcome());
    assertEquals(0, call.summary().losses(), call::toString);
    assertEquals(
        List.of("Engine 5 on p25", "alice on MCPTT"),
        call.transmissions().stream().map(one -> one.talker() + " on " + one.side()).toList());
    assertEquals(Duration.ofMillis(540), call.transmissions().get(0).length());
    assertLadder(
        call,
        "p25 > Gateway: Engine 5 keys up",
        "Gateway > county: INVITE, to alice",
        "county > Gateway: 200 OK (INVITE), from alice",
        "Gateway > county: Floor Taken by Engine 5",
        "Gateway > Gateway: Not in the call: Dispatch / They were not affiliated",
        "county > Gateway: Floor Request, from alice",
        "p25 > Gateway: Channel granted",
        "Gateway > p25: Unkey",
        "Gateway > county: BYE");
    assertTrue(gateway.log().contains("talks on p25, after"), gateway.log());
    assertTrue(gateway.log().contains(" ms [call " + call.summary().id() + "]"), gateway.log());

    Files.write(folder.resolve("call.pcap"), history().pcap(call.summary().id()).orElseThrow());
    String seen =
        String.join(
            "\n",
            tshark(
                "-r call.pcap -o ip.check_checksum:TRUE -T fields -e sip.Method -e rtcp.app.name -e rtp.version -e _ws.malformed -e ip.checksum.status"));
    assertTrue(
        seen.startsWith("INVITE\t") && seen.contains("BYE\t") && seen.contains("\tMCPT\t"), seen);
    assertTrue(seen.lines().filter(line -> line.startsWith("\t\t2\t")).count() >= 40, seen);
    assertTrue(seen.lines().allMatch(line -> line.endsWith("\t\t1")), seen);
  }

  @Test
  void callsThatWereRefusedOrNeverSetUpSayWhy() throws Exception {
    start("amr-wb", GROUP.replace(", repeater: 1", ""));
    await(p25.talk(briefly()));
    gateway.awaitLog("is not heard", 1, PATIENCE);
    assertRefused(
        Refusal.NOT_A_MEMBER, mcptt.phone("mallory", EMS).call(GroupType.PREARRANGED, false));
    assertRefused(
        Refusal.UNKNOWN_GROUP,
        mcptt
            .phone("alice", McpttId.of("sip:nosuch@lmr.example.org"))
            .call(GroupType.PREARRANGED, false));

    List<CallRecord> calls = calls();
    assertEquals(
        List.of("Engine 5 to ems: FAILED", "mallory to ems: FAILED", "alice to nosuch: FAILED"),
        calls.stream()
            .map(CallRecord::summary)
            .map(one -> one.caller() + " to " + one.target() + ": " + one.outcome())
            .toList());
    assertEquals(
        List.of("Not heard. No call could be set up."),
        calls.get(0).transmissions().get(0).losses());
    assertLadder(calls.get(0), "Gateway > Gateway: Not in the call: alice, Dispatch");
    assertLadder(
        calls.get(1),
        "county > Gateway: INVITE",
        "Gateway > county: 403 Forbidden (INVITE), to mallory / The user is not a member");
    assertEquals("The group is not known there.", calls.get(2).summary().reason());
  }

  @Test
  void eachPrivateCallHasOneRecordWithItsOwnSip() throws Exception {
    start("amr-wb", GROUP);
    PrivatePhone dispatch = mcptt.privatePhone("dispatch");
    p25.awaitUnitRegistration(1000, PATIENCE);
    assertRefused(
        Refusal.CALLEE_NOT_FOUND,
        dispatch.call(McpttId.of("sip:nobody@lmr.example.org"), CallTerms.USUAL).answered());

    PlacedCall phone = dispatch.call(ENGINE_5, CallTerms.USUAL);
    RadioCall called = p25.awaitCall(PATIENCE);
    called.answer();
    await(phone.answered());
    await(phone.talk(frames(Phrases.RESPOND, Codec.AMR_WB).subList(0, 20)));
    called.awaitHeard(PATIENCE);
    called.hangUp();
    await(phone.ended());

    RadioCall calling = p25.dial(51, 1000, CallTerms.USUAL.withUrgency(Urgency.EMERGENCY));
    OfferedCall offered = dispatch.awaitCall(PATIENCE);
    offered.answer();
    await(calling.outcome());
    offered.hangUp();
    await(calling.ended());

    List<CallRecord> calls =
        calls().stream().filter(call -> call.summary().kind() == Kind.PRIVATE).toList();
    assertEquals(
        List.of(
            "Dispatch to nobody: FAILED NORMAL 0",
            "Dispatch to Engine 5: COMPLETED NORMAL 1",
            "Engine 5 to Dispatch: COMPLETED EMERGENCY 0"),
        calls.stream()
            .map(CallRecord::summary)
            .map(
                one ->
                    "%s to %s: %s %s %d"
                        .formatted(
                            one.caller(),
                            one.target(),
                            one.outcome(),
                            one.urgency(),
                            one.transmissions()))
            .toList());
    assertLadder(
        calls.get(0),
        "county > Gateway: INVITE",
        "Gateway > Gateway: Not connected / The user is unknown");
    assertLadder(
        calls.get(1),
        "county > Gateway: INVITE",
        "county > Gateway: Floor Taken by Dispatch",
        "Gateway > county: BYE");
    assertLadder(
        calls.get(2),
        "p25 > Gateway: Dials Dispatch",
        "Gateway > county: INVITE",
        "county > Gateway: BYE");
  }

  @Test
  void anAlertSaysWhoWasTold() throws Exception {
    start("amr-wb", GROUP.replace("name: Dispatch,", "name: Dispatch, may: [emergency],"));
    await(mcptt.alerts().raise(DISPATCH, EMS, null));
    gateway.awaitLog("to the radios of ems on p25 is delivered", 1, PATIENCE);

    CallRecord alert = calls().get(0);
    assertEquals(
        List.of(Kind.ALERT, Urgency.EMERGENCY),
        List.of(alert.summary().kind(), alert.summary().urgency()));
    assertLadder(
        alert,
        "MCPTT > Gateway: Emergency alert by Dispatch",
        "Gateway > p25: Alert delivered to the radios of ems on p25");
  }

  @Test
  void aDamagedFileIsSetAsideAndJsonAndSyslogCarryTheCallsId() throws Exception {
    Files.createDirectory(folder.resolve("state"));
    Files.writeString(folder.resolve("state/history.db"), "not a database ".repeat(100));
    try (DatagramSocket syslog = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      syslog.setSoTimeout((int) PATIENCE.toMillis());
      start(
          "amr-wb",
          GROUP
              + "log: {format: json, syslog: \"udp://127.0.0.1:"
              + syslog.getLocalPort()
              + "\"}\n");
      Phone dispatch = affiliated("dispatch");
      await(p25.talk(briefly()));
      assertEquals(ENGINE_5, dispatch.awaitHeard(PATIENCE).talker());

      String id = calls().get(0).summary().id();
      List<JsonObject> lines =
          gateway
              .log()
              .lines()
              .filter(line -> line.contains("damaged") || line.contains("talks on"))
              .map(JsonObject::new)
              .toList();
      assertEquals("ERROR", lines.get(0).getString("level"));
      assertEquals(id, lines.get(1).getString("call"));
      assertTrue(
          Files.readString(folder.resolve("state/history.damaged.db"))
              .startsWith("not a database"));
      String line;
      do {
        DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
        syslog.receive(packet);
        line = new String(packet.getData(), 0, packet.getLength(), UTF_8);
      } while (!line.contains("talks on"));
      // RFC 3164: 30 is the facility daemon at the severity informational.
      gateway = null; // Its log has the error that was wanted.
      assertTrue(
          line.matches(
              "<30>\\w{3} [ \\d]\\d \\d\\d:\\d\\d:\\d\\d \\S+ iwf: sip:ems@.* \\[call " + id + "]"),
          line);
    }
  }

  @Test
  void wiresharkSeesTheCodePointsOnEverySocket() throws Exception {
    Capture.assumeAllowed();
    testbed = new Testbed("amr-wb");
    mcptt = testbed.startMcptt();
    int repeater = testbed.repeater().port();
    try (Capture capture =
        new Capture(
            "src port %d or src port %d or dst port %d or src portrange %s or tcp dst port %d"
                .formatted(
                    testbed.sipPort(),
                    testbed.issiPort(),
                    repeater,
                    testbed.mediaPorts(),
                    testbed.serverPort()))) {
      startGateway(testbed.settings() + GROUP + "dscp: {voice: 44, signalling: 26}\n");
      Phone dispatch = affiliated("dispatch");
      await(p25.talk(briefly()));
      dispatch.awaitHeard(PATIENCE);
      testbed.repeater().awaitHeard(PATIENCE);
      capture.save(folder.resolve("wire.pcap"));
    }
    Map<String, Set<String>> marks = new TreeMap<>();
    int firstMedia = Integer.parseInt(testbed.mediaPorts().split("-", -1)[0]);
    for (String line :
        tshark(
            "-r wire.pcap -Y udp||tcp.len>0 -T fields -e ip.dsfield.dscp -e udp.srcport -e udp.dstport")) {
      String[] field = line.split("\t", -1);
      int from = field[1].isEmpty() ? 0 : Integer.parseInt(field[1]);
      String socket =
          from == 0
              ? "SIP by TCP"
              : from == testbed.sipPort()
                  ? "SIP"
                  : from == testbed.issiPort()
                      ? "ISSI SIP"
                      : field[2].equals("" + repeater)
                          ? "USRP"
                          : field[1].equals(field[2]) ? "" : from >= firstMedia ? "media" : "";
      marks.computeIfAbsent(socket, none -> new TreeSet<>()).add(field[0]);
    }
    marks.remove("");
    assertEquals(
        "{ISSI SIP=[26], SIP=[26], SIP by TCP=[26], USRP=[44], media=[44]}", marks.toString());
  }

  /** Homer's collector began as Kamailio's {@code sipcapture}, which still decodes HEP3. */
  @Test
  void kamailioReadsTheHep() throws Exception {
    int port = FreePorts.one();
    try (Talking homer = Kamailio.startCapture(folder, port)) {
      start("amr-wb", GROUP + "records: {homer: \"udp://127.0.0.1:" + port + "\"}\n");
      homer.through("captured OPTIONS");
      affiliated("dispatch");
      await(p25.talk(briefly()));
      List<String> lines = homer.through("captured INVITE");
      String invite = lines.get(lines.size() - 1);
      assertTrue(
          invite.endsWith("from 127.0.0.1:%d to 127.0.0.1".formatted(testbed.sipPort())), invite);
    }
  }
}
