package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.TAGS;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.plain;
import static iwf.sip.mcptt.Wire.with;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.clients.Binding;
import iwf.core.clients.BindingStore;
import iwf.core.directory.CallRules;
import iwf.core.directory.ClientProfile;
import iwf.core.directory.ClientRules;
import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.directory.Permission;
import iwf.core.directory.PrivateProfile;
import iwf.core.directory.RadioSystem;
import iwf.core.directory.Standing;
import iwf.core.directory.UserProfile;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Codec;
import iwf.security.LinkPolicy;
import iwf.security.TokenException;
import iwf.sip.script.ScriptedPeer.Tcp;
import iwf.sip.script.Text;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Signalling that serves clients, with the scripted peer as their SIP core. A token is a user. */
abstract class ClientsFixture extends SignallingFixture {
  static final McpttId BOB = McpttId.of("sip:bob@lmr.example.org");
  static final McpttId ROUTER = McpttId.of("sip:router@mcptt.example.com");
  static final McpttId OTHER_GROUP = McpttId.of("sip:tac2@lmr.example.org");
  static final String POC = "Content-Type: application/poc-settings+xml";

  final Map<String, Binding> disk = new ConcurrentHashMap<>();
  final Map<McpttId, ClientProfile> profiles = new HashMap<>();
  final AtomicLong now = new AtomicLong(1_800_000_000L);

  void serve() throws IOException {
    if (peer == null) {
      peer = newPeer("127.0.0.2", Tcp.REFUSES);
    }
    core.keepsMembers = true;
    start();
  }

  void restart() throws IOException {
    var stopped = signalling.stop().toCompletableFuture();
    loop.advance(1000);
    stopped.join();
    core.members.clear();
    serve();
    peer.drain();
  }

  @Override
  void begin() {

    signalling.serveClients(
        new ClientSettings(
            List.of(
                system(
                    ClientSettings.NO_DOMAIN,
                    List.of(address(Transport.UDP, peer)),
                    LinkPolicy.PLAIN)),
            directory(),
            (token, at) -> {
              if (token.equals("expired")) {
                throw new TokenException(TokenException.Fault.EXPIRED, "it expired");
              }
              return token;
            },
            new Disk(),
            () -> Instant.ofEpochSecond(now.get())));
    super.begin();
  }

  private Directory directory() {
    return new Directory(
        "lmr.example.org",
        List.of(
            new RadioSystem(
                "p25", Abilities.speaking(Codec.IMBE), McpttId.of("sip:p25@lmr.example.org"), 1)),
        List.of(group(OUR_GROUP), group(OTHER_GROUP)),
        List.of(
            user(RADIO, Map.of("p25", 51), Permission.DEFAULT),
            user(ROUTER, Map.of(), Set.of(Permission.GATEWAY_UE))),
        new ClientRules(2, McpttId.of(US), profiles));
  }

  private static GroupProfile group(McpttId id) {
    return new GroupProfile(
        id,
        "",
        null,
        GroupType.PREARRANGED,
        true,
        false,
        Map.of(),
        McpttId.of(US),
        Map.of(ALICE, Member.plain(ALICE)),
        FloorRules.DEFAULT,
        CallRules.DEFAULT,
        false);
  }

  private static UserProfile user(McpttId id, Map<String, Integer> units, Set<Permission> may) {
    return new UserProfile(
        id,
        "",
        units,
        OptionalInt.empty(),
        PrivateProfile.DEFAULT,
        new Standing("", Set.of(), may));
  }

  void pass(int seconds) {
    peer.expectNothing();
    now.addAndGet(seconds);
    after(seconds * 1000L);
    peer.expectNothing();
  }

  static String publicId(String client) {
    return "sip:" + client + "@ims.example.com";
  }

  static String from(String client) {
    return "P-Asserted-Identity: <" + publicId(client) + ">";
  }

  static String credentials(Object token, String client, String... more) {
    return with(
        info(
            plain("mcptt-access-token", plain("mcpttString", token)),
            plain("mcptt-client-id", plain("mcpttString", "urn:uuid:" + client))),
        more);
  }

  /** The client's own REGISTER, as it left this host. */
  static String own(String client, String host, String tags, String body, String... headers) {
    return "REGISTER sip:ims.example.com SIP/2.0\r\nVia: SIP/2.0/UDP pcscf.example.com;branch=z9hG4bKp\r\n"
        + "Via: SIP/2.0/UDP 10.0.0.1:5060;branch=z9hG4bKu;received="
        + host
        + "\r\n"
        + "From: <%s>;tag=1\r\nTo: <%<s>\r\nCall-ID: r\r\nCSeq: 2 REGISTER\r\n"
            .formatted(publicId(client))
        + "Contact: <sip:"
        + client
        + "@"
        + host
        + ">"
        + tags
        + "\r\n"
        + Stream.of(headers).map(line -> line + "\r\n").collect(Collectors.joining())
        + INFO
        + "\r\nContent-Length: "
        + body.length()
        + "\r\n\r\n"
        + body;
  }

  void thirdParty(String client, int expires, String own) {
    peer.request(
        "REGISTER",
        publicId(client),
        own,
        "Expires: " + expires,
        "Content-Type: message/sip",
        "Contact: <sip:scscf@"
            + peer.hostPort()
            + ">;+g.3gpp.registration-token=\"ue-"
            + client
            + "\"");
  }

  void register(Object token, String client, String... more) {
    thirdParty(client, 600, own(client, "192.0.2.7", TAGS, credentials(token, client, more)));
  }

  static String poc(String mode, Integer profile) {
    return "<poc-settings xmlns='urn:oma:params:xml:ns:poc:poc-settings' xmlns:m='urn:3gpp:mcsSettings:1.0'><entity id='e'>"
        + plain("am-settings", plain("answer-mode", mode))
        + (profile == null
            ? ""
            : plain("m:selected-user-profile-index", plain("m:user-profile-index", profile)))
        + "</entity></poc-settings>";
  }

  void publish(String client, int expires, String info, String poc, String... headers) {
    peer.request(
        "PUBLISH",
        US,
        multipart(INFO, info, POC, poc),
        and(headers, "Event: poc-settings", "Expires: " + expires, from(client), MULTIPART));
  }

  /** Authorises by PUBLISH, and gives the 200. */
  Text logOn(McpttId user, String client, String mode) {
    publish(client, 600, credentials(user, client), poc(mode, null));
    return peer.expect(200);
  }

  void refused(int status, int warning, String counted) {
    assertHolds(peer.expect(status).header("Warning"), "\"" + warning + " ");
    assertHolds(core.counted.next(), counted);
  }

  Set<String> bound() {
    peer.expectNothing();
    assertEquals(disk.size(), signalling.clientCount());
    return Set.copyOf(disk.keySet());
  }

  private final class Disk implements BindingStore {
    @Override
    public List<Binding> saved() {
      return List.copyOf(disk.values());
    }

    @Override
    public void save(Binding binding, Runnable done) {
      disk.put(binding.clientId().substring("urn:uuid:".length()), binding);
      done.run();
    }

    @Override
    public void remove(Binding binding, Runnable done) {
      disk.remove(binding.clientId().substring("urn:uuid:".length()));
      done.run();
    }
  }
}
