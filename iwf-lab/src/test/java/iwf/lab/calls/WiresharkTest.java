package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.GroupType;
import iwf.core.signalling.Refusal;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.Phone;
import iwf.lab.site.Event;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.Programs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** tshark reads what the running gateway sends, in both of its roles. */
class WiresharkTest extends GatewayFixture {
  private static final String GROUPS =
      FIRE
          + """
        - id: sip:ems@lmr.example.org
          talkgroups: {p25: 2}
          members: ["sip:alice@mcptt.example.com", {id: "sip:dispatch@mcptt.example.com", priority: 10}]
      """;

  private String packing;

  @ParameterizedTest
  @CsvSource({
    "amr-wb, RFC 3267 BW-efficient, 53",
    "amr-wb-octet-aligned, RFC 3267 octet aligned, 54"
  })
  void decodesOurSipFloorControlAndSpeech(String codec, String packing, int udpLength)
      throws Exception {
    Capture.assumeAllowed();
    this.packing = packing;
    testbed = new Testbed(codec);
    String filter =
        "port %d or port %d or udp src portrange %s"
            .formatted(testbed.sipPort(), testbed.serverPort(), testbed.mediaPorts());
    try (Capture capture = new Capture(filter)) {
      mcptt = testbed.startMcptt();
      startGateway(testbed.settings() + GROUPS);
      play();
      assertEquals(0, gateway.terminate());
      capture.save(folder.resolve("sent.pcap"));
    }

    assertEquals(
        Set.of(),
        fields(
            "(sip or rtcp or amr) and (_ws.malformed or _ws.expert.severity >= warning)",
            "frame.number",
            "_ws.expert.message"));
    assertSip();
    assertFloorControl();
    assertEquals(
        Set.of("15 2 1 " + udpLength),
        fields(
            "amr and rtp.p_type != 100", "amr.wb.cmr", "amr.wb.toc.ft", "amr.toc.q", "udp.length"));
  }

  private void play() throws Exception {
    awaitAffiliation(1);
    for (int unit : new int[] {51, 52}) {
      await(p25.talk(radio(unit, Phrases.RESPONDING)));
      mcptt.group("fire1").awaitHeard(PATIENCE);
    }

    Phone alice = mcptt.phone("alice", EMS);
    Phone dispatch = mcptt.phone("dispatch", EMS);
    assertRefused(Refusal.NOT_AFFILIATED, alice.call(GroupType.PREARRANGED, false));
    await(alice.affiliate());
    await(dispatch.affiliate());
    dispatch.setPriority(10);
    List<VoiceFrame> words = frames(Phrases.RESPONDING, Codec.AMR_WB);
    List<VoiceFrame> lengthy =
        frames(Phrases.ON_SCENE.sound().slice(Duration.ZERO, Duration.ofSeconds(15)), Codec.AMR_WB);
    CompletableFuture<Void> listening = new CompletableFuture<>();
    mcptt.onEvent(
        event -> {
          if (event.kind() == Event.Kind.HEARING) {
            listening.complete(null);
          }
        });
    await(alice.call(GroupType.PREARRANGED, false));
    Future<?> interrupted = alice.talk(lengthy);
    await(listening);
    await(dispatch.talk(words));
    await(interrupted);
    alice.awaitHeard(PATIENCE);
  }

  private void assertSip() throws Exception {
    String ours = "sip.from.user == \"iwf\" and sip.Method == ";
    assertEquals(
        Set.of(
            "sip:server@mcptt.example.com presence 4294967295",
            "sip:server@mcptt.example.com presence 0"),
        fields(ours + "\"PUBLISH\"", "sip.r-uri", "sip.Event", "sip.Expires"));
    assertEquals(
        Set.of(
            "sip:server@mcptt.example.com application/sdp,application/vnd.3gpp.mcptt-info+xml audio,application RTP/AVP,udp AMR-WB 1800"),
        fields(
            ours + "\"INVITE\"",
            "sip.r-uri",
            "mime_multipart.header.content-type",
            "sdp.media.media",
            "sdp.media.proto",
            "sdp.mime.type",
            "sip.Session-Expires"));
    Set<String> bodies = fields(ours + "\"INVITE\"", "xml.cdata");
    assertEquals(2, bodies.size(), bodies::toString);
    assertTrue(
        bodies.stream()
            .anyMatch(
                body ->
                    body.startsWith(
                        "prearranged,sip:fire1@mcptt.example.com,sip:engine5@lmr.example.org,urn:uuid:")),
        bodies::toString);
    assertTrue(
        bodies.contains(
            "prearranged,sip:dispatch@mcptt.example.com,sip:alice@mcptt.example.com,sip:ems@lmr.example.org"),
        bodies::toString);
    assertEquals(
        Set.of("399 lmr.example.org \"120 user is not affiliated to this group\""),
        fields("sip.Status-Code == 403", "sip.Warning"));
  }

  private void assertFloorControl() throws Exception {
    String subtype = "rtcp.app.name == \"MCPT\" and rtcp.app.subtype & 15 == ";
    assertEquals(
        Set.of("sip:52@lmr.example.org 1"),
        fields(subtype + 0, "rtcp.app_data.mcptt.user_id", "rtcp.app_data.mcptt.priority"));
    assertEquals(
        Set.of("30 1", "30 10"),
        fields(subtype + 1, "rtcp.app_data.mcptt.duration", "rtcp.app_data.mcptt.priority"));
    assertEquals(
        Set.of("sip:alice@mcptt.example.com", "sip:dispatch@mcptt.example.com"),
        fields(subtype + 2, "rtcp.mcptt.granted_partys_id"));
    assertEquals(
        Set.of("sip:engine5@lmr.example.org", "sip:52@lmr.example.org"),
        fields(subtype + 4, "rtcp.app_data.mcptt.user_id"));
    assertEquals(Set.of("33792"), fields(subtype + 5, "rtcp.app_data.mcptt.floor_ind"));
    assertEquals(Set.of("4"), fields(subtype + 6, "rtcp.app_data.mcptt.rej_cause.floor_revoke"));
  }

  /** The distinct rows of these fields, in the packets that pass a display filter. */
  private Set<String> fields(String filter, String... names) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                "tshark",
                "-n",
                "-r",
                "sent.pcap",
                "-Y",
                filter,
                "-T",
                "fields",
                "-E",
                "separator=/s",
                "-o",
                "amr.mode:Wideband AMR",
                "-o",
                "amr.encoding.version:" + packing,
                "-o",
                "sdp.establish_conversation:FALSE"));
    for (String rule :
        List.of(
            "udp.port==" + testbed.mediaPorts() + ",rtp",
            "rtp.pt==96-97,amr",
            "udp.port==" + testbed.sipPort() + ",sip",
            "tcp.port==" + testbed.sipPort() + ",sip",
            "tcp.port==" + testbed.serverPort() + ",sip")) {
      command.addAll(List.of("-d", rule));
    }
    Stream.of(names).forEach(name -> command.addAll(List.of("-e", name)));
    return new String(Programs.run(folder, command.toArray(String[]::new)), UTF_8)
        .lines()
        .collect(Collectors.toSet());
  }
}
