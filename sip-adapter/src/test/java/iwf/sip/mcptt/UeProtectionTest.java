package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.element;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.schemas.PocSettings;
import iwf.security.Keyring;
import iwf.security.LinkPolicy;
import iwf.security.Protection;
import iwf.security.SharedKey;
import iwf.sip.script.Text;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.SipMessage;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The steps of TS 24.379 7.2.1 and 7.2.2 that apply when either kind of protection is on. */
class UeProtectionTest extends UeFixture {
  private final Map<String, SharedKey> csks = new ConcurrentHashMap<>();
  private final AtomicInteger messages = new AtomicInteger();

  /** It notes each key, and its message only says who it is between. */
  private final class Notebook implements Keyring {
    @Override
    public boolean holds(String identity) {
      return true;
    }

    @Override
    public CompletionStage<byte[]> send(SharedKey key, String from, String to) {
      csks.put(from, key);
      messages.incrementAndGet();
      return CompletableFuture.completedStage((from + " to " + to).getBytes(UTF_8));
    }

    @Override
    public CompletionStage<Received> receive(byte[] message, String from, String to) {
      throw new AssertionError("a client is sent no CSK");
    }
  }

  private void demand(Set<Protection> protections) {
    policy = new LinkPolicy(protections, null, 6, Set.of(), null, null, false);
  }

  @ParameterizedTest
  @CsvSource({
    "true, true, true", "true, true, false", "true, false, true",
    "false, true, true", "false, true, false", "false, false, true"
  })
  void theTokenGoesUnderTheClientsOwnCsk(boolean byRegister, boolean encrypts, boolean signs)
      throws Exception {
    Set<Protection> protections = EnumSet.noneOf(Protection.class);
    if (encrypts) {
      protections.add(Protection.XML_ENCRYPTION);
    }
    if (signs) {
      protections.add(Protection.XML_SIGNATURES);
    }
    demand(protections);
    keyring = new Notebook();
    open(byRegister);
    authoriseGateway();
    Text register = register(RADIO_PUBLIC);
    Text publish = publish(RADIO_PUBLIC);
    Text proof = byRegister ? register : publish;

    assertTrue(csks.get(RADIO_THERE).is(SharedKey.Purpose.CSK));
    assertNotEquals(csks.get(GATEWAY_THERE), csks.get(RADIO_THERE));
    assertLacks((byRegister ? publish : register).whole(), Keyring.MIME_TYPE);
    assertEquals("true", element(proof, "gw-mcptt-usage"));
    assertEquals(!encrypts, proof.body().contains("radio-token"));
    assertEquals(!encrypts, proof.body().contains(Directory.clientIdOf(RADIO)));
    assertEquals(signs ? (byRegister ? 1 : 2) : 0, proof.body().split("URI=\"cid:", -1).length - 1);

    List<BodyPart> opened = open(proof);
    assertEquals(RADIO_THERE + " to " + PSI, part(opened, Keyring.MIME_TYPE).text());
    McpttInfo info = McpttInfo.read(part(opened, McpttInfo.MIME_TYPE).content());
    assertEquals("radio-token", info.get(InfoKey.ACCESS_TOKEN).orElseThrow());
    assertEquals(Directory.clientIdOf(RADIO), info.get(InfoKey.CLIENT_ID).orElseThrow());
    assertHolds(part(open(publish), PocSettings.MIME_TYPE).text(), ">manual<");
  }

  /** As the server would, which demands what the policy says. */
  private List<BodyPart> open(Text request) throws Exception {
    return XmlProtection.open(
        SipMessage.parse(request.whole().getBytes(UTF_8)).parts(),
        Safeguards.ofClient(policy, csks.get(RADIO_THERE), McpttId.of(RADIO_THERE), id -> id));
  }

  private static BodyPart part(List<BodyPart> parts, String type) {
    return parts.stream().filter(part -> part.is(type)).findFirst().orElseThrow();
  }

  @Test
  void withNoKeyMaterialTheTokenIsNotSent() throws IOException {
    demand(Set.of(Protection.XML_ENCRYPTION));
    open(true);
    gatewayTokens.fetches.next();
    after(10_000);
    peer.expectNothing();
    core.servers.expectNone();
  }

  @Test
  void aRequestThatIsMendedGetsANewMikeyMessageSinceACopyWouldBeAReplay() throws IOException {
    demand(Set.of(Protection.XML_ENCRYPTION));
    keyring = new Notebook();
    open(false);
    register(GATEWAY_PUBLIC);
    peer.respond(peer.expect("PUBLISH"), 423, "", "Min-Expires: 7200");
    register(GATEWAY_PUBLIC);
    assertEquals("7200", peer.expect("PUBLISH").header("Expires"));
    assertEquals(2, messages.get());
  }
}
