package iwf.security;

import static iwf.security.KeyMaterial.canonical;
import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.security.KeyMaterial.Held;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a key into an I_MESSAGE, and takes one out. Each costs a pairing. */
final class Mikey {
  /** How far two clocks may differ (RFC 3830 5.4). */
  static final Duration SKEW = Duration.ofMinutes(5);

  private static final int MAX_URI_OCTETS = 1024;

  private final KeyMaterial material;

  Mikey(KeyMaterial material) {
    this.material = material;
  }

  /** Base64, alone or as SDP's {@code a=key-mgmt} has it. */
  static IMessage fromText(String text) throws KeyException {
    String digits = text.strip().replaceFirst("^(a=key-mgmt:)?mikey\\s", "").replaceAll("\\s", "");
    try {
      return IMessage.parse(Base64.getDecoder().decode(digits));
    } catch (IllegalArgumentException e) {
      throw new KeyException("the MIKEY message is not in base64");
    }
  }

  byte[] seal(SharedKey key, String from, String to, Instant now) throws KeyException {
    Held sender = material.held(from, now).orElseThrow(() -> lacking(from, now));
    KmsCertificate theirs = kmsOf(to, sender.kms(), now);
    List<String> uris = List.of(sender.set().user, to, sender.kms().uri(), theirs.uri());
    if (uris.stream().anyMatch(uri -> uri.getBytes(UTF_8).length > MAX_URI_OCTETS)) {
      throw new KeyException("a URI is too long for a MIKEY message");
    }
    byte[] receiver = theirs.identifier(theirs.uid(to, theirs.period(now)));
    int csbId = key.is(SharedKey.Purpose.GMK) ? Kdf.gukId(key, to) : key.id();
    byte[] signed =
        IMessage.unsigned(
            csbId, now, key.rand(), uris, Sakke.encapsulate(key.key(), receiver, theirs.z()));
    byte[] signature =
        Eccsi.sign(
            signed,
            sender.set().signingKey,
            sender.set().identifier(sender.kms()),
            sender.kms().kpak(),
            KeyMaterial.RANDOM);
    if (signature == null) {
      throw KeyMaterial.mismatch(sender.set());
    }
    return ByteBuffer.allocate(signed.length + signature.length).put(signed).put(signature).array();
  }

  private KmsCertificate kmsOf(String user, KmsCertificate ours, Instant now) throws KeyException {
    List<KmsCertificate> serving = material.serving(user, ours, now);
    return serving.contains(ours)
        ? ours
        : serving.stream()
            .max(Comparator.comparing(KmsCertificate::validFrom))
            .orElseThrow(
                () -> new KeyException("the certificate of the receiver's KMS is not valid now"));
  }

  Keyring.Received open(IMessage message, @Nullable String from, String to) throws KeyException {
    List<Held> ours = material.of(to).filter(one -> isNear(one, message.time)).toList();
    if (ours.isEmpty()) {
      throw lacking(to, message.time);
    }
    List<Held> addressed = addressed(message, ours.stream());
    String named = message.uri(IMessage.INITIATOR);
    String sender = named != null ? named : from;
    if (sender == null) {
      throw new KeyException("the MIKEY message hides its sender");
    }
    if (from != null && !canonical(from).equals(canonical(sender))) {
      throw new KeyException("the MIKEY message is from someone else");
    }
    verify(message, sender, addressed.get(0).kms());
    return new Keyring.Received(extract(message, addressed), from != null ? from : sender);
  }

  /** The operator chose this message, so its sender may stay hidden behind a UID. */
  SharedKey openForAnyone(IMessage message) throws KeyException {
    List<Held> ours = material.all().filter(one -> isNear(one, message.time)).toList();
    if (ours.isEmpty()) {
      throw lacking("any identity", message.time);
    }
    List<Held> addressed = addressed(message, ours.stream());
    String sender = message.uri(IMessage.INITIATOR);
    byte[] uid = message.identity(IMessage.INITIATOR_UID);
    if (sender != null) {
      verify(message, sender, addressed.get(0).kms());
    } else if (uid == null
        || material.certificates(message.time).noneMatch(kms -> isSigned(message, kms, uid))) {
      throw forged();
    }
    return extract(message, addressed);
  }

  private static List<Held> addressed(IMessage message, Stream<Held> ours) throws KeyException {
    String named = message.uri(IMessage.RESPONDER);
    byte[] uid = message.identity(IMessage.RESPONDER_UID);
    List<Held> addressed =
        ours.filter(
                one ->
                    named != null
                        ? canonical(named).equals(canonical(one.set().user))
                        : Arrays.equals(uid, one.uid()))
            .sorted(Comparator.comparing(one -> !one.covers(message.time)))
            .toList();
    if (addressed.isEmpty()) {
      throw new KeyException("the MIKEY message is for someone else");
    }
    return addressed;
  }

  /** The message's word for its KMS is not taken: a KMS vouches only for its own users. */
  private void verify(IMessage message, String sender, KmsCertificate ours) throws KeyException {
    for (KmsCertificate kms : material.serving(sender, ours, message.time)) {
      if (periodsNear(kms, message.time)
          .anyMatch(period -> isSigned(message, kms, kms.uid(sender, period)))) {
        return;
      }
    }
    throw forged();
  }

  private static boolean isSigned(IMessage message, KmsCertificate kms, byte[] uid) {
    return Eccsi.verifies(message.signed, message.signature, kms.identifier(uid), kms.kpak());
  }

  private static SharedKey extract(IMessage message, List<Held> addressed) throws KeyException {
    for (Held held : addressed) {
      KeySet set = held.set();
      byte[] ssv =
          Sakke.extract(message.sakkeData, set.identifier(held.kms()), set.rsk, held.kms().z());
      if (ssv != null) {
        var key = new SharedKey(message.csbId, ssv, message.rand);
        // A GMK travels under its GUK-ID, and the same salt turns that back into its GMK-ID.
        return key.is(SharedKey.Purpose.GMK)
            ? new SharedKey(Kdf.gukId(key, set.user), ssv, message.rand)
            : key;
      }
    }
    throw new KeyException("the MIKEY message cannot be decrypted with " + addressed.get(0).set());
  }

  private static boolean isNear(Held held, Instant time) {
    return held.kms().isValidAt(time)
        && periodsNear(held.kms(), time).anyMatch(period -> period == held.set().period);
  }

  /** Close to a boundary, a sender may have used the keys from its other side. */
  private static LongStream periodsNear(KmsCertificate kms, Instant time) {
    return LongStream.of(
            kms.period(time), kms.period(time.minus(SKEW)), kms.period(time.plus(SKEW)))
        .distinct();
  }

  private static KeyException forged() {
    return new KeyException(
        "the MIKEY message's signature is not its sender's, under any KMS that we trust");
  }

  private static KeyException lacking(String identity, Instant time) {
    return new KeyException(
        "we have no key set of " + identity + " for " + time.truncatedTo(ChronoUnit.SECONDS));
  }
}
