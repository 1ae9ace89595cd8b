package iwf.config;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * An element of a roster document, with its line. It goes by its local name, since releases and
 * makers differ on namespaces, and on what is inside {@code <anyExt>}.
 */
final class XmlElement {
  private static final int MAX_DEPTH = 32;

  /** Past any byte order mark, and the zeros of UTF-16. */
  private static final Pattern START = Pattern.compile("[\\xEF\\xBB\\xBF\\xFE\\xFF\\x00\\s]*+<");

  private final String name;
  private final int line;
  private final String uri;
  private final StringBuilder text = new StringBuilder(0);
  private final List<XmlElement> children = new ArrayList<>();

  private XmlElement(String name, int line, String uri) {
    this.name = name;
    this.line = line;
    this.uri = uri;
  }

  static boolean looksLikeXml(byte[] bytes) {
    return START
        .matcher(new String(bytes, 0, Math.min(bytes.length, 256), StandardCharsets.ISO_8859_1))
        .lookingAt();
  }

  static XmlElement parse(byte[] bytes, Findings findings) throws SettingsException {
    Builder builder = new Builder();
    try {
      SAXParserFactory parsers = SAXParserFactory.newDefaultNSInstance();
      parsers.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      parsers.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      parsers.newSAXParser().parse(new ByteArrayInputStream(bytes), builder);
      return builder.document.children.get(0);
    } catch (SAXException | IOException e) {
      int line = e instanceof SAXParseException at ? Math.max(1, at.getLineNumber()) : 1;
      throw findings.fatal(line, "this XML cannot be read: " + e.getMessage(), "export it again");
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }

  String name() {
    return name;
  }

  int line() {
    return line;
  }

  /** Its {@code uri} attribute, or nothing. */
  String uri() {
    return uri;
  }

  String text() {
    return text.toString().strip();
  }

  Node scalar() {
    return Draft.text(line, text());
  }

  Stream<XmlElement> children(String childName) {
    return children.stream().filter(child -> child.name.equals(childName));
  }

  Optional<XmlElement> child(String childName) {
    return children(childName).findFirst();
  }

  /** Those of this name at any depth, in the document's order. */
  Stream<XmlElement> all(String wanted) {
    return children.stream()
        .flatMap(child -> child.name.equals(wanted) ? Stream.of(child) : child.all(wanted));
  }

  /** The first at any depth that holds text. */
  Optional<XmlElement> find(String wanted) {
    return all(wanted).filter(one -> !one.text().isEmpty()).findFirst();
  }

  /** Whether any of this name is a true {@code xs:boolean}. Anything but a boolean is a fault. */
  boolean isTrue(String wanted, Findings findings) {
    boolean any = false;
    for (XmlElement flag : all(wanted).toList()) {
      switch (flag.text().toLowerCase(Locale.ROOT)) {
        case "true", "1" -> any = true;
        case "false", "0" -> {}
        default ->
            findings.fault(
                flag.line, "<" + wanted + "> is neither true nor false", "write true or false");
      }
    }
    return any;
  }

  /** An {@code xs:duration} as the settings write a time. Anything else is left to be refused. */
  Node time() {
    try {
      Duration time = Duration.parse(text());
      return Draft.text(line, time.toMillis() + "ms");
    } catch (DateTimeParseException | ArithmeticException e) {
      return scalar();
    }
  }

  private static final class Builder extends DefaultHandler {
    final XmlElement document = new XmlElement("", 1, "");
    private final Deque<XmlElement> open = new ArrayDeque<>(List.of(document));
    private @Nullable Locator locator;

    @Override
    public void setDocumentLocator(Locator locator) {
      this.locator = locator;
    }

    @Override
    public void startElement(String namespace, String name, String qualified, Attributes attributes)
        throws SAXException {
      if (open.size() > MAX_DEPTH) {
        throw new SAXParseException("it is nested more than " + MAX_DEPTH + " deep", locator);
      }
      String uri = Objects.requireNonNullElse(attributes.getValue("uri"), "");
      XmlElement element = new XmlElement(name, locator == null ? 1 : locator.getLineNumber(), uri);
      open.getFirst().children.add(element);
      open.push(element);
    }

    @Override
    public void characters(char[] characters, int start, int length) {
      open.getFirst().text.append(characters, start, length);
    }

    @Override
    public void endElement(String namespace, String name, String qualified) {
      open.pop();
    }
  }
}
