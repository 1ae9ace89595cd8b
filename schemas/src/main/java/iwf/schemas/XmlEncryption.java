package iwf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.xml.crypto.dsig.XMLSignature;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;

/**
 * Hides what is {@link Sensitive} in any body, and uncovers it (TS 24.379 6.6.2, TS 33.180 9.3.4).
 */
public final class XmlEncryption {
  static final String NAMESPACE = "http://www.w3.org/2001/04/xmlenc#";
  private static final String DATA = "EncryptedData";
  private static final String AES_128_GCM = "http://www.w3.org/2009/xmlenc11#aes128-gcm";
  private static final String URI_FORM =
      "sip:%s;iv=%s;key-id=%s;alg=128-aes-gcm@mc1-encryption.3gppnetwork.org";
  private static final Pattern URI_CIPHERTEXT = Pattern.compile("(?i)^\\s*+sips?:([^;@]*+);");
  private static final Pattern URI_IV = Pattern.compile("(?i);iv=([^;@]*+)");

  /** In a filter's XPath, where a tuple's id stands as it does in the attribute. */
  private static final Pattern LITERAL = Pattern.compile("\"([^\"]*+)\"|'([^']*+)'");

  private static final int IV_OCTETS = 12;
  private static final int TAG_OCTETS = 16;
  private static final SecureRandom RANDOM = new SecureRandom();

  /** Looking a cipher up costs more than using it. */
  private static final ThreadLocal<Cipher> CIPHER =
      ThreadLocal.withInitial(XmlEncryption::newCipher);

  private XmlEncryption() {}

  /** The result is in UTF-8. */
  public static byte[] encrypt(byte[] body, @Nullable String charset, XmlKey key)
      throws BodyException {
    Element root = Dom.parse(XmlText.decode(body, charset), "");
    hide(root, key);
    return Dom.write(root);
  }

  private static void hide(Element element, XmlKey key) {
    for (String name : Sensitive.hiddenAttributes(element)) {
      element.setAttribute(name, hideUri(element.getAttribute(name), key));
    }
    if (isFilter(element)) {
      element.setTextContent(
          LITERAL
              .matcher(Dom.text(element))
              .replaceAll(id -> '"' + hideUri(unquoted(id.group()), key) + '"'));
    } else if (Sensitive.isHidden(element) && element.hasChildNodes()) {
      String value = base64(seal(Dom.content(element), key));
      element.setTextContent("");
      element.setAttributeNS(null, "type", "Encrypted");
      Element data = add(element, NAMESPACE, DATA);
      data.setAttributeNS(null, "Type", NAMESPACE + "Content");
      Dom.append(data, "EncryptionMethod").setAttributeNS(null, "Algorithm", AES_128_GCM);
      Dom.append(add(data, XMLSignature.XMLNS, "KeyInfo"), "KeyName").setTextContent(key.name);
      Dom.append(Dom.append(data, "CipherData"), "CipherValue").setTextContent(value);
    } else {
      Dom.children(element).forEach(child -> hide(child, key));
    }
  }

  private static String hideUri(String uri, XmlKey key) {
    byte[] sealed = seal(uri, key);
    return URI_FORM.formatted(
        base64(Arrays.copyOfRange(sealed, IV_OCTETS, sealed.length)),
        base64(Arrays.copyOf(sealed, IV_OCTETS)),
        key.name);
  }

  /** The most octets that a URI of this many takes in an attribute, once it is hidden. */
  public static int hiddenUriOctets(int octets) {
    return URI_FORM.length() + (octets + IV_OCTETS + TAG_OCTETS + Integer.BYTES) * 4 / 3;
  }

  /** Whether {@link #decrypt} may have work to do. It is cheap, and false for what is not text. */
  public static boolean seemsEncrypted(byte[] body, @Nullable String charset) {
    try {
      String text = XmlText.decode(body, charset);
      return text.contains(DATA) || EncryptedUri.is(text);
    } catch (BodyException e) {
      return false;
    }
  }

  /**
   * The body in clear, in UTF-8. No fault quotes what was decrypted.
   *
   * @param keys any of them may have been used
   * @param demanded refuse a body that shows what it should have hidden
   */
  public static byte[] decrypt(
      byte[] body, @Nullable String charset, List<XmlKey> keys, boolean demanded)
      throws BodyException {
    Element root = Dom.parse(XmlText.decode(body, charset), "");
    if (demanded) {
      demandHidden(root);
    }
    uncover(root, keys);
    return Dom.write(root);
  }

  private static void demandHidden(Element element) throws BodyException {
    boolean showsUri =
        Sensitive.demandedAttribute(element)
            .filter(name -> !EncryptedUri.is(element.getAttribute(name)))
            .isPresent();
    if (showsUri || (Sensitive.isDemanded(element) && showsText(element))) {
      throw new BodyException(
          BodyException.Kind.UNPROTECTED, "<" + element.getLocalName() + "> is not encrypted");
    }
    for (Element child : Dom.children(element)) {
      if (!isData(child)) {
        demandHidden(child);
      }
    }
  }

  private static boolean showsText(Element element) {
    return !isData(element)
        && (!Dom.value(element).isEmpty()
            || Dom.children(element).stream().anyMatch(XmlEncryption::showsText));
  }

  /** What comes out is not searched again, so nesting cannot multiply the work. */
  private static void uncover(Element element, List<XmlKey> keys) throws BodyException {
    NamedNodeMap attributes = element.getAttributes();
    for (int i = 0; i < attributes.getLength(); i++) {
      attributes.item(i).setNodeValue(uncoverUri(attributes.item(i).getNodeValue(), keys));
    }
    if (isFilter(element)) {
      uncoverLiterals(element, keys);
    }
    List<Element> children = Dom.children(element);
    for (Element child : children) {
      if (!isData(child)) {
        uncover(child, keys);
        continue;
      }
      boolean alone = children.size() == 1 && Dom.value(element).isEmpty();
      if (!alone && !child.getAttribute("Type").equals(NAMESPACE + "Element")) {
        throw new BodyException(
            "<" + element.getLocalName() + "> has more than its encrypted content");
      }
      Dom.replace(child, plaintext(child, keys));
    }
    if (!children.isEmpty() && element.getAttribute("type").strip().equalsIgnoreCase("Encrypted")) {
      element.setAttribute("type", "Normal");
    }
  }

  private static void uncoverLiterals(Element include, List<XmlKey> keys) throws BodyException {
    var path = new StringBuilder();
    Matcher literal = LITERAL.matcher(Dom.text(include));
    while (literal.find()) {
      String id = uncoverUri(unquoted(literal.group()), keys).replace("\"", "%22");
      literal.appendReplacement(path, Matcher.quoteReplacement('"' + id + '"'));
    }
    if (Dom.children(include).isEmpty()) {
      include.setTextContent(literal.appendTail(path).toString());
    }
  }

  private static String plaintext(Element data, List<XmlKey> keys) throws BodyException {
    if (Dom.find(data, "EncryptionMethod")
        .filter(method -> !method.getAttribute("Algorithm").equals(AES_128_GCM))
        .isPresent()) {
      throw new BodyException("the encryption is not AES-128-GCM");
    }
    return open(
        octets(Dom.find(data, "CipherData", "CipherValue").map(Dom::value).orElse("")), keys);
  }

  private static String uncoverUri(String value, List<XmlKey> keys) throws BodyException {
    if (!EncryptedUri.is(value)) {
      return value;
    }
    Matcher ciphertext = URI_CIPHERTEXT.matcher(value);
    Matcher iv = URI_IV.matcher(value);
    if (!ciphertext.find() || !iv.find()) {
      throw new BodyException("an encrypted URI is malformed");
    }
    // The IV's twelve octets make whole groups of base64, so the two can be decoded as one.
    return XmlText.legal(open(octets(iv.group(1) + ciphertext.group(1)), keys));
  }

  /** The IV, the ciphertext and the tag. */
  private static byte[] seal(String text, XmlKey key) {
    byte[] plain = text.getBytes(UTF_8);
    byte[] iv = new byte[IV_OCTETS];
    RANDOM.nextBytes(iv);
    byte[] sealed = Arrays.copyOf(iv, IV_OCTETS + plain.length + TAG_OCTETS);
    try {
      cipher(Cipher.ENCRYPT_MODE, key, sealed).doFinal(plain, 0, plain.length, sealed, IV_OCTETS);
      return sealed;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String open(byte[] sealed, List<XmlKey> keys) throws BodyException {
    if (sealed.length < IV_OCTETS + TAG_OCTETS) {
      throw new BodyException("a ciphertext is too short");
    }
    for (XmlKey key : keys) {
      try {
        return new String(
            cipher(Cipher.DECRYPT_MODE, key, sealed)
                .doFinal(sealed, IV_OCTETS, sealed.length - IV_OCTETS),
            UTF_8);
      } catch (AEADBadTagException anotherKey) {
        // The next may fit.
      } catch (GeneralSecurityException e) {
        throw new IllegalStateException(e);
      }
    }
    throw new BodyException("a ciphertext was changed, or is under another key");
  }

  private static Cipher cipher(int mode, XmlKey key, byte[] sealed)
      throws GeneralSecurityException {
    Cipher cipher = CIPHER.get();
    cipher.init(
        mode, key.secret, new GCMParameterSpec(TAG_OCTETS * Byte.SIZE, sealed, 0, IV_OCTETS));
    return cipher;
  }

  private static Cipher newCipher() {
    try {
      return Cipher.getInstance("AES/GCM/NoPadding");
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String base64(byte[] octets) {
    return Base64.getEncoder().encodeToString(octets);
  }

  /** In either alphabet of RFC 4648. */
  private static byte[] octets(String base64) throws BodyException {
    try {
      return Base64.getMimeDecoder().decode(base64.replace('-', '+').replace('_', '/'));
    } catch (IllegalArgumentException e) {
      throw new BodyException("a ciphertext is not in base64");
    }
  }

  private static String unquoted(String literal) {
    return literal.substring(1, literal.length() - 1);
  }

  private static boolean isFilter(Element element) {
    return element.getLocalName().equals("include");
  }

  private static boolean isData(Element element) {
    return NAMESPACE.equals(element.getNamespaceURI()) && element.getLocalName().equals(DATA);
  }

  private static Element add(Element parent, String namespace, String name) {
    return (Element) parent.appendChild(parent.getOwnerDocument().createElementNS(namespace, name));
  }
}
