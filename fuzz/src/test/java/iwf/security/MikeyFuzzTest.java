package iwf.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.fuzz.ParserFuzz;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Set;

/** MIKEY-SAKKE as far as its signature, and the files that a KMS issues. */
class MikeyFuzzTest extends ParserFuzz {
  @Override
  protected List<byte[]> samples() throws KeyException {
    Instant now = Instant.parse("2030-01-10T12:00:00Z");
    String user = "sip:a@example.org";
    KeyMaterial material =
        LocalKms.create("kms.example.org", Duration.ofDays(1), Set.of()).material(now, user);
    byte[] message =
        new Mikey(material).seal(SharedKey.random(SharedKey.Purpose.GMK), user, user, now);
    KeyMaterial.Held held = material.held(user, now).orElseThrow();
    return List.of(
        message,
        ("mikey " + Base64.getEncoder().encodeToString(message)).getBytes(UTF_8),
        KmsXml.write(held.kms(), List.of(held.set())).getBytes(UTF_8));
  }

  @Override
  protected boolean takes(byte[] input) {
    String text = new String(input, UTF_8);
    try {
      if (text.startsWith("<")) {
        new KmsXml().read(text);
      } else {
        var unused =
            (text.startsWith("mikey") ? Mikey.fromText(text) : IMessage.parse(input))
                .uri(IMessage.INITIATOR);
      }
      return true;
    } catch (KeyException refused) {
      return false;
    }
  }
}
