package iwf.security;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.bouncycastle.util.BigIntegers;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * What a KMS gives, in the XML of TS 33.180 annex D. Certificates and key sets are taken from
 * wherever they are in a document, so a whole response will do. No fault quotes a key.
 */
final class KmsXml {
  private static final String NAMESPACE = "urn:3gpp:ns:mcsecKMSInterface:1.0";
  private static final HexFormat HEX = HexFormat.of();
  private static final long MAX_NUMBER = 0xFFFFFFFFL;

  final List<KmsCertificate> certificates = new ArrayList<>();
  final List<KmsCertificate> revokedCertificates = new ArrayList<>();
  final List<KeySet> keySets = new ArrayList<>();
  final List<KeySet> revokedKeySets = new ArrayList<>();

  /** Adds what a document holds. A fault's message completes "The file ...". */
  void read(String text) throws KeyException {
    Element root = parse(text).getDocumentElement();
    List<Element> certified = all(root, "KmsCertificate");
    List<Element> provided = all(root, "KmsKeySet");
    if (certified.isEmpty() && provided.isEmpty()) {
      throw new KeyException("holds no KmsCertificate and no KmsKeySet");
    }
    for (Element one : certified) {
      (isRevoked(one) ? revokedCertificates : certificates).add(certificate(one));
    }
    for (Element one : provided) {
      (isRevoked(one) ? revokedKeySets : keySets).add(keySet(one));
    }
  }

  private static KmsCertificate certificate(Element element) throws KeyException {
    if (!optional(element, "UserIdFormat").orElse("2").equals("2")) {
      throw new KeyException("has a UserIdFormat other than 2");
    }
    if (!optional(element, "ParameterSet").orElse("1").equals("1")) {
      throw new KeyException("has a ParameterSet other than 1");
    }
    long length = number(element, "UserKeyPeriod");
    if (length == 0) {
      throw new KeyException("has a UserKeyPeriod of 0");
    }
    return new KmsCertificate(
        text(element, "KmsUri"),
        length,
        number(element, "UserKeyOffset"),
        HEX.formatHex(key(element, "PubEncKey", Sakke::isOnCurve)),
        HEX.formatHex(key(element, "PubAuthKey", Eccsi::isOnCurve)),
        all(element, "KmsDomain").stream()
            .map(domain -> domain.getTextContent().strip().toLowerCase(Locale.ROOT))
            .collect(Collectors.toUnmodifiableSet()),
        time(element, "ValidFrom", Instant.MIN),
        time(element, "ValidTo", Instant.MAX),
        false);
  }

  private static KeySet keySet(Element element) throws KeyException {
    return new KeySet(
        text(element, "KmsUri"),
        text(element, "UserUri"),
        number(element, "KeyPeriodNo"),
        key(element, "UserDecryptKey", Sakke::isOnCurve),
        new Eccsi.SigningKey(
            new BigInteger(1, key(element, "UserSigningKeySSK", octets -> octets.length > 0)),
            key(element, "UserPubTokenPVT", Eccsi::isOnCurve)));
  }

  private static boolean isRevoked(Element element) {
    return optional(element, "Revoked").filter(Set.of("true", "1")::contains).isPresent();
  }

  private static byte[] key(Element parent, String name, Predicate<byte[]> sound)
      throws KeyException {
    String digits = text(parent, name).replaceAll("\\s", "");
    if (!all(all(parent, name).get(0), "CipherValue").isEmpty()) {
      throw new KeyException("has its " + name + " encrypted under a transport key");
    }
    if (digits.length() % 2 != 0
        || !digits.matches("\\p{XDigit}*")
        || !sound.test(HEX.parseHex(digits))) {
      throw new KeyException("has a damaged " + name);
    }
    return HEX.parseHex(digits);
  }

  private static long number(Element parent, String name) throws KeyException {
    String text = text(parent, name);
    if (!text.matches("[0-9]{1,10}") || Long.parseLong(text) > MAX_NUMBER) {
      throw new KeyException("has a " + name + " that is not a number of 32 bits");
    }
    return Long.parseLong(text);
  }

  /** A time with no zone is taken as UTC. */
  private static Instant time(Element parent, String name, Instant usual) throws KeyException {
    Optional<String> text = optional(parent, name);
    if (text.isEmpty()) {
      return usual;
    }
    try {
      var time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text.get(), OffsetDateTime::from, LocalDateTime::from);
      return time instanceof LocalDateTime local
          ? local.toInstant(ZoneOffset.UTC)
          : Instant.from(time);
    } catch (DateTimeParseException e) {
      throw new KeyException("has a " + name + " that is not a date and time");
    }
  }

  private static String text(Element parent, String name) throws KeyException {
    return optional(parent, name)
        .orElseThrow(() -> new KeyException("has a " + parent.getLocalName() + " with no " + name));
  }

  private static Optional<String> optional(Element parent, String name) {
    return all(parent, name).stream().map(one -> one.getTextContent().strip()).findFirst();
  }

  /** In any namespace, the element itself included. */
  private static List<Element> all(Element within, String name) {
    NodeList found = within.getElementsByTagNameNS("*", name);
    return name.equals(within.getLocalName())
        ? List.of(within)
        : IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i)).toList();
  }

  private static Document parse(String text) throws KeyException {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", "32");
      var builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return builder.parse(new InputSource(new StringReader(text)));
    } catch (SAXParseException e) {
      throw new KeyException(
          "is not well-formed XML without a DOCTYPE, at line " + e.getLineNumber());
    } catch (ParserConfigurationException | SAXException | IOException e) {
      throw new IllegalStateException(e);
    }
  }

  static String write(KmsCertificate kms) {
    return document(
        "KmsInit",
        out -> {
          open(out, "KmsCertificate");
          out.writeAttribute("Version", "1.1.0");
          out.writeAttribute("Role", "Root");
          field(out, "KmsUri", kms.uri());
          field(out, "UserIdFormat", 2);
          field(out, "UserKeyPeriod", kms.length());
          field(out, "UserKeyOffset", kms.offset());
          field(out, "PubEncKey", kms.zHex());
          field(out, "PubAuthKey", kms.kpakHex());
          field(out, "ParameterSet", 1);
          if (!kms.domains().isEmpty()) {
            open(out, "KmsDomainList");
            for (String domain : new TreeSet<>(kms.domains())) {
              field(out, "KmsDomain", domain);
            }
            out.writeEndElement();
          }
        });
  }

  static String write(KmsCertificate kms, List<KeySet> sets) {
    return document(
        "KmsKeyProv",
        out -> {
          for (KeySet set : sets) {
            open(out, "KmsKeySet");
            out.writeAttribute("Version", "1.1.0");
            field(out, "KmsUri", set.kmsUri);
            field(out, "UserUri", set.user);
            field(out, "UserID", HEX.formatHex(kms.uid(set.user, set.period)));
            field(out, "ValidFrom", kms.start(set.period));
            field(out, "ValidTo", kms.start(set.period + 1));
            field(out, "KeyPeriodNo", set.period);
            field(out, "UserDecryptKey", HEX.formatHex(set.rsk));
            byte[] ssk = BigIntegers.asUnsignedByteArray(Eccsi.INTEGER_OCTETS, set.signingKey.ssk);
            field(out, "UserSigningKeySSK", HEX.formatHex(ssk));
            field(out, "UserPubTokenPVT", HEX.formatHex(set.signingKey.pvt));
            out.writeEndElement();
          }
        });
  }

  private interface Content {
    void write(XMLStreamWriter out) throws XMLStreamException;
  }

  private static String document(String root, Content content) {
    var text = new StringWriter();
    try {
      XMLStreamWriter out = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      out.writeStartDocument("UTF-8", "1.0");
      open(out, root);
      out.writeDefaultNamespace(NAMESPACE);
      out.writeAttribute("Version", "1.0.0");
      content.write(out);
      out.writeEndDocument();
      out.close();
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return text + "\n";
  }

  private static void open(XMLStreamWriter out, String name) throws XMLStreamException {
    out.writeCharacters("\n");
    out.writeStartElement(name);
  }

  private static void field(XMLStreamWriter out, String name, Object value)
      throws XMLStreamException {
    open(out, name);
    out.writeCharacters(value.toString());
    out.writeEndElement();
  }
}
