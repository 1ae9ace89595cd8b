package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.ACCEPT_CONTACT;
import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.SDP;
import static iwf.sip.mcptt.Wire.TAGS;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.type;
import static iwf.sip.mcptt.Wire.uri;
import static iwf.sip.mcptt.Wire.usualSdp;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.media.FloorOptions;
import iwf.core.media.LocalMedia;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Acceptance.Remark;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Report;
import iwf.security.Keyring;
import iwf.security.LinkPolicy;
import iwf.sip.script.ManualLoop;
import iwf.sip.script.ScriptedPeer;
import iwf.sip.script.ScriptedPeer.Tcp;
import iwf.sip.script.Text;
import iwf.sip.stack.SipAddress;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;

/** Signalling on loopback with a clock of its own, between a fake core and a scripted server. */
abstract class SignallingFixture {
  static final String US = "sip:iwf@lmr.example.org";
  static final McpttId OUR_GROUP = McpttId.of("sip:ems@lmr.example.org");
  static final McpttId THEIR_GROUP = McpttId.of("sip:fire1@mcptt.example.com");
  static final McpttId RADIO = McpttId.of("sip:engine5@lmr.example.org");
  static final McpttId ALICE = McpttId.of("sip:alice@mcptt.example.com");
  static final String CLIENT = "urn:uuid:3f2504e0-4f89-11d3-9a0c-0305e82c3301";
  static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  static final LocalMedia MEDIA =
      new LocalMedia(
          new InetSocketAddress(LOOPBACK, 20000),
          new InetSocketAddress(LOOPBACK, 20002),
          new FloorOptions(
              true, OptionalInt.of(5), true, true, OptionalInt.empty(), OptionalInt.empty()));
  static final Invitation TO_FOCUS =
      new Invitation(
          THEIR_GROUP,
          RADIO,
          null,
          CLIENT,
          GroupType.PREARRANGED,
          false,
          null,
          Indicators.NONE,
          null);
  static final Invitation FROM_FOCUS =
      new Invitation(
          OUR_GROUP,
          RADIO,
          ALICE,
          null,
          GroupType.PREARRANGED,
          true,
          "call-7",
          Indicators.NONE,
          null);

  final ManualLoop loop = new ManualLoop();
  final FakeCore core = new FakeCore();
  private final List<ScriptedPeer> peers = new ArrayList<>();
  HostNames.Resolver dns =
      name -> {
        throw new UnknownHostException(name);
      };
  Keyring keyring = Keyring.EMPTY;
  McpttSignalling signalling;
  ScriptedPeer peer;
  Dialog dialog;

  ScriptedPeer newPeer(String host, Tcp tcp) throws IOException {
    ScriptedPeer another = new ScriptedPeer(host, tcp);
    peers.add(another);
    return another;
  }

  static SipAddress address(Transport transport, ScriptedPeer peer) {
    return new SipAddress(transport, peer.address().getHostString(), peer.address().getPort());
  }

  static McpttPeer county(List<SipAddress> addresses) {
    return county(addresses, LinkPolicy.PLAIN);
  }

  static McpttPeer county(List<SipAddress> addresses, LinkPolicy policy) {
    return system("mcptt.example.com", addresses, policy);
  }

  static McpttPeer system(String domain, List<SipAddress> addresses, LinkPolicy policy) {
    return new McpttPeer(
        "county",
        addresses,
        domain,
        "sip:controlling@mcptt.example.com",
        "sip:participating@mcptt.example.com",
        List.of("127.0.0.5"),
        Duration.ofSeconds(10),
        Duration.ofSeconds(1800),
        List.of("amr-wb", "amr-wb-octet-aligned"),
        new ResourcePriorities("mcptt.0", "mcptt.10", "mcptt.15"),
        policy);
  }

  /** With one server that takes only UDP, and never answers OPTIONS. */
  void startWithOneServer() throws IOException {
    startWithOneServer(LinkPolicy.PLAIN);
  }

  static LinkPolicy believing(String... domains) {
    return new LinkPolicy(Set.of(), null, 6, Set.of(domains), null, null, false);
  }

  void startWithOneServer(LinkPolicy policy) throws IOException {
    peer = newPeer("127.0.0.1", Tcp.REFUSES);
    peer.ignoreOptions();
    start(county(List.of(address(Transport.UDP, peer)), policy));
  }

  void start(McpttPeer... systems) throws IOException {
    List<SipAddress> listen =
        List.of(
            new SipAddress(Transport.UDP, "127.0.0.1", 0),
            new SipAddress(Transport.TCP, "127.0.0.1", 0));
    SignallingSettings settings =
        new SignallingSettings(
            McpttId.of(US), "lmr.example.org", listen, LOOPBACK, List.of(systems), keyring);
    signalling = new McpttSignalling(settings, core, loop, () -> {}, new HostNames(dns));
    peers.forEach(one -> one.aimAt(signalling.bound().get(0).address()));
    begin();
  }

  void begin() {
    signalling.start(core, core);
  }

  @AfterEach
  void stop() throws IOException {
    CompletableFuture<Void> stopped = signalling.stop().toCompletableFuture();
    loop.advance(1000);
    stopped.join();
    for (ScriptedPeer one : peers) {
      one.close();
    }
    loop.close();
  }

  /** Moves the clock, once all that the peer has sent has been handled and left unanswered. */
  void after(long millis) {
    // In steps, or the probes of a long wait would overflow the peer's socket.
    for (long left = millis; left > 0; left -= 60_000) {
      peer.expectNothing();
      loop.advance(Math.min(left, 60_000));
    }
  }

  String contact() {
    return "Contact: <sip:leg@" + peer.hostPort() + ">" + TAGS;
  }

  static String[] and(String[] more, String... headers) {
    return Stream.concat(Stream.of(headers), Stream.of(more)).toArray(String[]::new);
  }

  static String infoToFocus() {
    return info(
        type("prearranged"),
        uri("mcptt-request-uri", OUR_GROUP),
        uri("mcptt-calling-user-id", ALICE),
        "<mcptt-client-id><mcpttString>" + CLIENT + "</mcpttString></mcptt-client-id>");
  }

  static String infoFromFocus() {
    return info(
        type("prearranged"),
        uri("mcptt-request-uri", RADIO),
        uri("mcptt-calling-user-id", ALICE),
        uri("mcptt-calling-group-id", THEIR_GROUP));
  }

  Text peerInvites(String sdp, String info, String... headers) {
    return peer.request("INVITE", US, multipart(SDP, sdp, INFO, info), and(headers, MULTIPART));
  }

  Text peerCallsOurGroup(String... headers) {
    return peerInvites(usualSdp(), infoToFocus(), and(headers, contact(), ACCEPT_CONTACT));
  }

  /** The core accepts the next invitation, and the peer acknowledges. Returns our 200. */
  Text accept() {
    Dialog.Incoming incoming = core.invited.next().dialog();
    dialog = incoming;
    incoming.accept(new Acceptance(MEDIA, "call-7", Remark.NONE, Report.NONE));
    Text ok = peer.expect(200);
    peer.inDialog(ok, "ACK", 1, "");
    peer.expectNothing();
    return ok;
  }

  /** We call the peer's group, and it accepts. Returns our INVITE. */
  Text establish(String... headers) {
    dialog = signalling.invite(TO_FOCUS, MEDIA, core);
    Text invite = peer.expect("INVITE");
    peer.respond(invite, 200, usualSdp(), and(headers, SDP, contact() + ";isfocus"));
    peer.expect("ACK");
    core.events.expect("accepted");
    core.media.next();
    return invite;
  }

  /** Once signalling has finished whatever it is in the middle of. */
  int dialogCount() {
    return CompletableFuture.supplyAsync(signalling::dialogCount, loop).join();
  }
}
