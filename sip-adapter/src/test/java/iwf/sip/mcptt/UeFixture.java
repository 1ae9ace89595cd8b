package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.FOREVER;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.McpttId;
import iwf.security.LinkPolicy;
import iwf.security.Secret;
import iwf.sip.script.Events;
import iwf.sip.script.ScriptedPeer.Tcp;
import iwf.sip.script.Text;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Signalling as a gateway UE that fronts one radio, before a scripted SIP core and server. */
abstract class UeFixture extends SignallingFixture {
  static final McpttId GATEWAY = McpttId.of(US);
  static final String PSI = "sip:participating@mcptt.example.com";
  static final String GATEWAY_THERE = "sip:gw1@mcptt.example.com";
  static final String RADIO_THERE = "sip:e5@mcptt.example.com";
  static final String GATEWAY_PUBLIC = "sip:+15550100@ims.example.com";
  static final String RADIO_PUBLIC = "sip:+15550105@ims.example.com";

  /** Its token is good for an hour, unless a test says otherwise. */
  static final class Source implements TokenSource {
    final Events<String> fetches = new Events<>();
    volatile String token;
    volatile Duration interval = Duration.ofHours(1);

    Source(String token) {
      this.token = token;
    }

    @Override
    public CompletionStage<Token> fetch() {
      fetches.add("fetched");
      return token == null
          ? CompletableFuture.failedStage(new IOException("the endpoint is down"))
          : CompletableFuture.completedStage(new Token(new Secret(token), interval));
    }
  }

  final Source gatewayTokens = new Source("gateway-token");
  final Source radioTokens = new Source("radio-token");
  LinkPolicy policy = LinkPolicy.PLAIN;
  String radioContact;

  void open(boolean byRegister) throws IOException {
    peer = newPeer("127.0.0.1", Tcp.REFUSES);
    peer.ignoreOptions();
    McpttPeer usual = county(List.of(address(Transport.UDP, peer)));
    UeSettings.Account gateway = account(GATEWAY, GATEWAY_THERE, GATEWAY_PUBLIC, gatewayTokens);
    UeSettings.Account radio = account(RADIO, RADIO_THERE, RADIO_PUBLIC, radioTokens);
    start(
        new McpttPeer(
            usual.name(),
            usual.addresses(),
            usual.domain(),
            usual.controlling(),
            usual.participating(),
            List.of(),
            usual.probeInterval(),
            usual.sessionExpires(),
            usual.codecs(),
            usual.priorities(),
            policy,
            new UeSettings(byRegister, gateway, List.of(radio))));
  }

  private static UeSettings.Account account(McpttId ours, String id, String uri, Source tokens) {
    boolean radio = ours.equals(RADIO);
    return new UeSettings.Account(
        ours,
        McpttId.of(id),
        McpttId.of(uri),
        ours.user(),
        new Secret("open sesame"),
        tokens,
        radio,
        radio ? 2 : 0);
  }

  Text expect(String method, String from) {
    Text request = peer.expect(method);
    assertEquals("<" + from + ">", request.header("From").replaceFirst(";tag=.*", ""));
    return request;
  }

  Text register(String user, String... headers) {
    Text register = expect("REGISTER", user);
    peer.respond(register, 200, "", headers);
    return register;
  }

  Text publish(String user) {
    Text publish = expect("PUBLISH", user);
    assertEquals("poc-settings", publish.header("Event"));
    peer.respond(publish, 200, "", FOREVER, "SIP-ETag: tag-" + user.substring(5, 13));
    return publish;
  }

  void authoriseGateway() {
    register(GATEWAY_PUBLIC);
    publish(GATEWAY_PUBLIC);
    core.servers.expect("county up");
  }

  void authoriseRadio() {
    radioContact = register(RADIO_PUBLIC).contactUri();
    publish(RADIO_PUBLIC);
    peer.expectNothing();
  }

  void attach() throws IOException {
    open(false);
    authoriseGateway();
    authoriseRadio();
  }
}
