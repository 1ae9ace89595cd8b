package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.schemas.BodyException;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.schemas.XmlEncryption;
import iwf.schemas.XmlKey;
import iwf.schemas.XmlSignatures;
import iwf.security.Kdf;
import iwf.security.LinkPolicy;
import iwf.security.Protection;
import iwf.security.SharedKey;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.SipMessage;
import iwf.sip.stack.Tokens;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Encrypts and then signs a message's XML bodies, and verifies and then decrypts them (TS 24.379
 * 6.6). Other bodies pass untouched. With a key, what is protected is opened even if not demanded.
 */
final class XmlProtection implements Layer {
  private static final Logger log = LoggerFactory.getLogger(XmlProtection.class);
  private static final String BAD_SIGNATURE = "139 integrity protection check failed";

  private final boolean encrypts;
  private final boolean signs;

  /** None if there is no key; otherwise ours is the only one, and the far end may have several. */
  private final List<XmlKey> ourEncryptionKey;

  private final List<XmlKey> ourSignatureKey;
  private final List<XmlKey> theirEncryptionKeys;
  private final List<XmlKey> theirSignatureKeys;

  XmlProtection(Safeguards safeguards) {
    this.encrypts = safeguards.policy().protects(Protection.XML_ENCRYPTION);
    this.signs = safeguards.policy().protects(Protection.XML_SIGNATURES);
    SharedKey key = safeguards.key();
    List<String> us = List.of(safeguards.sendingAs());
    this.ourEncryptionKey = derive(key, us, Kdf::xmlEncryptionKey);
    this.ourSignatureKey = derive(key, us, Kdf::xmlSignatureKey);
    this.theirEncryptionKeys = derive(key, safeguards.receivingAs(), Kdf::xmlEncryptionKey);
    this.theirSignatureKeys = derive(key, safeguards.receivingAs(), Kdf::xmlSignatureKey);
  }

  private static List<XmlKey> derive(
      @Nullable SharedKey key, List<String> names, BiFunction<SharedKey, String, byte[]> kdf) {
    return key == null
        ? List.of()
        : names.stream()
            .distinct()
            .map(name -> new XmlKey(key.id(), kdf.apply(key, name)))
            .toList();
  }

  /** Opens bodies that did not come in a message of their own. The signatures are left out. */
  static List<BodyPart> open(List<BodyPart> parts, Safeguards safeguards) throws Rejection {
    return new XmlProtection(safeguards).open(parts);
  }

  /** Loads the JDK's XML security, which would otherwise hold the first call up. */
  static void warmUp() {
    McpttId nobody = McpttId.of("sip:warm@up.invalid");
    var policy = new LinkPolicy(Set.of(Protection.values()), null, 0, Set.of(), null, null, false);
    var layer =
        new XmlProtection(
            Safeguards.ofClient(policy, SharedKey.random(SharedKey.Purpose.CSK), nobody, id -> id));
    BodyPart info =
        Contents.part(McpttInfo.builder().set(InfoKey.REQUEST_URI, nobody.toString()).build());
    try {
      layer.open(layer.seal(List.of(info)));
    } catch (Rejection e) {
      throw new IllegalStateException("cannot open our own XML", e);
    }
  }

  @Override
  public void write(SipMessage leaving) {
    try {
      List<BodyPart> parts = encrypts || signs ? leaving.parts() : List.of();
      if (parts.stream().anyMatch(XmlProtection::isXml)) {
        leaving.setParts(seal(parts));
      }
    } catch (ParseException e) {
      throw new IllegalStateException("cannot read our own multipart body", e);
    }
  }

  /** A body that cannot be protected is left out. It never leaves in clear. */
  List<BodyPart> seal(List<BodyPart> parts) {
    List<BodyPart> sealed = new ArrayList<>();
    Map<String, byte[]> toSign = new LinkedHashMap<>();
    for (BodyPart part : parts) {
      if (!isXml(part)) {
        sealed.add(part);
      } else if (!ourEncryptionKey.isEmpty()) {
        try {
          BodyPart ready =
              encrypts
                  ? inUtf8(
                      part,
                      XmlEncryption.encrypt(
                          part.content(), Contents.charset(part), ourEncryptionKey.get(0)))
                  : part;
          if (signs) {
            ready = ready.withId(Tokens.next() + "@iwf.invalid");
            toSign.put(ready.id(), ready.content());
          }
          sealed.add(ready);
        } catch (BodyException e) {
          log.warn(
              "Left out a body of {}, which cannot be encrypted: {}",
              part.contentType(),
              e.getMessage());
        }
      }
    }
    if (!toSign.isEmpty()) {
      sealed.add(
          new BodyPart(
              XmlSignatures.MIME_TYPE, XmlSignatures.sign(toSign, ourSignatureKey.get(0))));
    }
    return sealed;
  }

  @Override
  public void read(SipMessage arrived) throws Rejection {
    if (encrypts || signs || !theirSignatureKeys.isEmpty()) {
      List<BodyPart> parts = Contents.of(arrived).parts();
      List<BodyPart> opened = open(parts);
      if (!opened.equals(parts)) {
        arrived.setParts(opened);
      }
    }
  }

  private List<BodyPart> open(List<BodyPart> parts) throws Rejection {
    if (signs || !theirSignatureKeys.isEmpty()) {
      verify(parts);
    }
    List<BodyPart> opened = new ArrayList<>();
    for (BodyPart part : parts) {
      if (!part.is(XmlSignatures.MIME_TYPE)) {
        opened.add(isXml(part) ? decrypt(part) : part);
      }
    }
    return opened;
  }

  private void verify(List<BodyPart> parts) throws Rejection {
    List<BodyPart> xml = parts.stream().filter(XmlProtection::isXml).toList();
    Map<String, byte[]> byId = new HashMap<>();
    for (BodyPart part : xml) {
      // Of two with one id, the signature could cover one, and the procedure read the other.
      if (!part.id().isEmpty() && byId.put(part.id(), part.content()) != null) {
        throw new Rejection(403, "bad_signature", BAD_SIGNATURE);
      }
    }
    List<BodyPart> signatures =
        parts.stream().filter(part -> part.is(XmlSignatures.MIME_TYPE)).toList();
    Set<String> signed = Set.of();
    try {
      if (!signatures.isEmpty()) {
        BodyPart first = signatures.get(0);
        signed =
            XmlSignatures.verify(
                first.content(), Contents.charset(first), byId, theirSignatureKeys);
      }
    } catch (BodyException e) {
      throw refusal(e, new Rejection(403, "bad_signature", BAD_SIGNATURE));
    }
    if (signs && !signed.containsAll(xml.stream().map(BodyPart::id).toList())) {
      throw new Rejection(403, "not_signed", BAD_SIGNATURE);
    }
  }

  private BodyPart decrypt(BodyPart part) throws Rejection {
    String charset = Contents.charset(part);
    if (!encrypts && !XmlEncryption.seemsEncrypted(part.content(), charset)) {
      return part;
    }
    try {
      return inUtf8(
          part, XmlEncryption.decrypt(part.content(), charset, theirEncryptionKeys, encrypts));
    } catch (BodyException e) {
      throw refusal(e, Contents.encrypted());
    }
  }

  /** The cause stays with us. The refusal has no body, so a peer with the wrong key can read it. */
  private static Rejection refusal(BodyException cause, Rejection usual) {
    log.debug("Refused a body: {}", cause.getMessage());
    return switch (cause.kind()) {
      case ENTITY -> Rejection.badBody("XML", cause);
      case UNPROTECTED -> new Rejection(403, "not_encrypted", Contents.UNDECRYPTABLE);
      case OTHER -> usual;
    };
  }

  private static boolean isXml(BodyPart part) {
    String type = mediaType(part).toLowerCase(Locale.ROOT);
    return (type.endsWith("+xml") || type.endsWith("/xml"))
        && !part.is(XmlSignatures.MIME_TYPE)
        && part.content().length > 0;
  }

  private static BodyPart inUtf8(BodyPart part, byte[] content) {
    return new BodyPart(mediaType(part), content);
  }

  private static String mediaType(BodyPart part) {
    return HeaderValue.parse(part.contentType()).value();
  }
}
