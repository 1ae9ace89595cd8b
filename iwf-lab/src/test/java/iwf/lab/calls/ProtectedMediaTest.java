package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.mcptt.OfferedCall;
import iwf.lab.mcptt.Phone;
import iwf.lab.mcptt.PhoneCall;
import iwf.lab.mcptt.PlacedCall;
import iwf.lab.mcptt.PrivatePhone;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.RadioCall;
import iwf.lab.site.Site;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.media.rtp.RtpHeader;
import iwf.security.Keyring;
import iwf.security.LinkPolicy;
import iwf.security.LocalKms;
import iwf.security.Protection;
import iwf.security.SakkeKeyring;
import iwf.security.SharedKey;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SRTP, source checks and NAT, through the running gateway. */
class ProtectedMediaTest extends GatewayFixture {
  private static final SharedKey SPK = SharedKey.random(SharedKey.Purpose.SPK);
  private static final SharedKey GMK = SharedKey.random(SharedKey.Purpose.GMK);
  private static final Set<Protection> BOTH = Set.of(Protection.SPEECH, Protection.FLOOR);
  private static final String PROTECT = "protect: [speech, floor]\nspk: " + written(SPK) + "\n";
  private static final String OUR_GROUP =
      USERS.replace("{p25: 51}", "{p25: 51}, private_calls: {allowed: false}")
          + """
      groups:
        - id: sip:ems@lmr.example.org
          talkgroups: {p25: 1}
          members: [sip:dispatch@mcptt.example.com]
          gmk: %s
      """
              .formatted(written(GMK));

  private final List<Site.Sent> sent = new CopyOnWriteArrayList<>();
  private SakkeKeyring keyring;

  private static String written(SharedKey key) {
    HexFormat hex = HexFormat.of();
    return "{id: '%08x', key: '%s', rand: '%s'}"
        .formatted(key.id(), hex.formatHex(key.key()), hex.formatHex(key.rand()));
  }

  /** The link's keys go under the MCPTT system in the gateway's settings. */
  private void start(Set<Protection> theirs, Keyring keyring, String link, String roster)
      throws Exception {
    testbed = new Testbed("amr-wb");
    var policy =
        new LinkPolicy(theirs, SPK, LinkPolicy.USUAL_FLOOR_CS_ID, Set.of(), null, null, false);
    mcptt = testbed.startMcptt(new McpttSystem.Keys(policy, List.of(GMK), keyring));
    mcptt.site().tap(sent::add);
    startGateway(
        testbed.settings().replace("  county:\n", "  county:\n" + link.indent(4)) + roster);
  }

  private double dropped(String reason) throws Exception {
    return gateway.metric("iwf_dropped_total", "reason=\"" + reason + "\"");
  }

  /** Floor control has the odd port. */
  private Site.Sent lastSent(boolean floor) {
    return sent.stream()
        .filter(one -> one.to().getPort() % 2 == (floor ? 1 : 0))
        .reduce((a, b) -> b)
        .orElseThrow();
  }

  private static void sendAsStranger(Site.Sent packet) throws IOException {
    try (DatagramSocket stranger = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      byte[] octets = packet.datagram().array();
      stranger.send(new DatagramPacket(octets, octets.length, packet.to()));
    }
  }

  private void phoneTalks(Phone phone) throws Exception {
    await(phone.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertHeard(1000, Phrases.RESPOND, p25.awaitHeard(PATIENCE));
  }

  private void radioTalks(Phone phone) throws Exception {
    await(p25.talk(radio(51, Phrases.RESPONDING)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, phone.awaitHeard(PATIENCE));
  }

  private Phone calling() throws Exception {
    Phone phone = mcptt.phone("dispatch", EMS);
    await(phone.affiliate());
    await(phone.call(GroupType.PREARRANGED, false));
    return phone;
  }

  @Test
  void aGroupCallCarriesSpeechBothWaysAndCountsWhatItRefuses() throws Exception {
    start(BOTH, Keyring.EMPTY, PROTECT, OUR_GROUP);
    Phone phone = calling();
    phoneTalks(phone);

    for (Site.Sent real : List.of(lastSent(false), lastSent(true))) {
      byte[] tampered = real.datagram().array().clone();
      tampered[RtpHeader.SIZE] ^= 1;
      real.from().send(real.datagram().duplicate(), real.to());
      real.from().send(ByteBuffer.wrap(tampered), real.to());
      sendAsStranger(real);
    }
    radioTalks(phone);

    for (String reason :
        List.of("srtp-replayed", "srtp-not-authentic", "srtcp-replayed", "srtcp-not-authentic")) {
      assertEquals(1, dropped(reason), reason);
    }
    assertEquals(2, dropped("unknown-source"));
    for (SharedKey key : List.of(GMK, SPK)) {
      assertFalse(gateway.log().contains(HexFormat.of().formatHex(key.key())));
    }
  }

  @Test
  void aServersGroupIsHeardUnderAWrappedGmkAndTheCountersOutlastACrash() throws Exception {
    startWithKeys("sip:iwf@lmr.example.org");
    awaitAffiliation(1);
    ServerGroup fire = mcptt.group("fire1");
    await(p25.talk(radio(51, Phrases.RESPONDING)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, fire.awaitHeard(PATIENCE));
    await(fire.talk(DISPATCH, frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertHeard(1000, Phrases.RESPOND, p25.awaitHeard(PATIENCE));

    gateway.kill();
    Path counter = folder.resolve("state/srtp/spk-%08x".formatted(SPK.id()));
    long mark = Long.parseLong(Files.readString(counter).strip());
    gateway.close();
    String settings = Files.readString(folder.resolve("gateway.yaml"));
    gateway = testbed.startGateway(folder, settings.substring(0, settings.indexOf("\nadmin:")));
    long next = Long.parseLong(Files.readString(counter).strip());
    assertTrue(next > mark && next - mark < 100_000, mark + " then " + next);
  }

  @Test
  void aClearOfferIsRefusedAndCounted() throws Exception {
    start(Set.of(), Keyring.EMPTY, PROTECT, OUR_GROUP);
    Phone phone = mcptt.phone("dispatch", EMS);
    await(phone.affiliate());

    assertRefused(Refusal.UNUSABLE_MEDIA, phone.call(GroupType.PREARRANGED, false));
    assertEquals(1, gateway.metric("iwf_requests_refused_total", "488", "clear_media"));
  }

  @Test
  void aRadioCallsAPhoneUnderAPckThatTheGatewaySignsForIt() throws Exception {
    PrivatePhone dispatch = startWithKeys("sip:iwf@lmr.example.org");
    RadioCall radio = p25.dial(51, 1000, CallTerms.USUAL.withManualAnswer(true));
    OfferedCall phone = dispatch.awaitCall(PATIENCE);
    phone.answer();
    await(radio.outcome());
    talkBothWays(phone, radio);
  }

  @Test
  void aPhoneCallsARadioUnderItsPckAndOneThatWeCannotOpenGets136() throws Exception {
    PrivatePhone dispatch = startWithKeys(ENGINE_5.toString());
    PlacedCall phone = dispatch.call(ENGINE_5, CallTerms.USUAL.withManualAnswer(true));
    RadioCall radio = p25.awaitCall(PATIENCE);
    radio.answer();
    await(phone.answered());
    talkBothWays(phone, radio);

    McpttId keyless = McpttId.of("sip:ladder2@lmr.example.org");
    assertRefused(Refusal.UNUSABLE_MEDIA, dispatch.call(keyless, CallTerms.USUAL).answered());
    assertEquals(1, gateway.metric("iwf_requests_refused_total", "488", "bad_private_key"));
    gateway.awaitLog(
        "Lost a call from sip:dispatch@mcptt.example.com, for want of a key", 1, PATIENCE);
  }

  /** The group's key comes as a group management server would send it. */
  private PrivatePhone startWithKeys(String identity) throws Exception {
    LocalKms kms = LocalKms.create("kms.example.org");
    Instant now = Instant.now();
    kms.issue(folder.resolve("keys"), now, 2, identity);
    Files.writeString(folder.resolve("fire1.mikey"), kms.wrap(GMK, identity, now));
    keyring =
        new SakkeKeyring(kms.material(now, DISPATCH.toString()), Clock.systemUTC(), reason -> {});
    start(BOTH, keyring, PROTECT, FIRE + "    gmk: {message_file: fire1.mikey}\nkeys: keys\n");
    p25.awaitUnitRegistration(1000, PATIENCE);
    return mcptt.privatePhone("dispatch");
  }

  @AfterEach
  void closeKeyring() {
    if (keyring != null) {
      keyring.close();
    }
  }

  private void talkBothWays(PhoneCall phone, RadioCall radio) throws Exception {
    await(phone.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertWhole(Phrases.RESPOND, radio.awaitHeard(PATIENCE));
    await(radio.talk(frames(Phrases.RESPONDING, Codec.IMBE)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, phone.awaitHeard(PATIENCE));
  }

  /** The phone's SDP names ports at which nothing is read. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void bothPortsLatchToAPhoneBehindNat(boolean protect) throws Exception {
    start(
        protect ? BOTH : Set.of(),
        Keyring.EMPTY,
        (protect ? PROTECT : "") + "latching: true",
        OUR_GROUP);
    mcptt.site().hideBehindNat();
    Phone phone = calling();
    phoneTalks(phone);
    if (protect) {
      sendAsStranger(lastSent(false));
      sendAsStranger(lastSent(true));
    }

    radioTalks(phone);
    assertEquals(protect ? 2 : 0, dropped("srtp-replayed") + dropped("srtcp-replayed"));
  }
}
