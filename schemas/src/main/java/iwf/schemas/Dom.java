package iwf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.w3c.dom.Text;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * The only XML parser in the module, and the few tree operations that binding and protection need.
 */
final class Dom {
  private static final String NO_DOCTYPE = "http://apache.org/xml/features/disallow-doctype-decl";
  private static final String TOO_DEEP = "JAXP00010006";
  private static final Pattern ENTITY =
      Pattern.compile("<!DOCTYPE|<!ENTITY|&(?!(?:amp|lt|gt|quot|apos);)[\\w.:-]++;");
  private static final int MAX_NAMESPACES = 32;
  private static final int MAX_NAMESPACE_TEXT = 2048;
  private static final DocumentBuilderFactory PARSERS = parsers();

  private static final ThreadLocal<DocumentBuilder> PARSER =
      ThreadLocal.withInitial(Dom::newParser);
  private static final ThreadLocal<Transformer> WRITER = ThreadLocal.withInitial(Dom::newWriter);

  private Dom() {}

  private static DocumentBuilderFactory parsers() {
    // The JDK's own, whatever else is on the class path: these switches are known to work there.
    DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
    try {
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature(NO_DOCTYPE, true);
      // Or a parser that is used again would remember every name that a peer has sent.
      factory.setFeature("jdk.xml.resetSymbolTable", true);
      factory.setFeature("http://apache.org/xml/features/dom/defer-node-expansion", false);
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
    factory.setAttribute("jdk.xml.maxElementDepth", Bodies.MAX_DEPTH);
    factory.setCoalescing(true);
    factory.setIgnoringComments(true);
    return factory;
  }

  private static synchronized DocumentBuilder newParser() {
    try {
      DocumentBuilder parser = PARSERS.newDocumentBuilder();
      parser.setErrorHandler(new DefaultHandler()); // The built-in one prints to standard error.
      return parser;
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The root element. A document whose root has no namespace is taken to be in this one. */
  static Element parse(String text, String namespace) throws BodyException {
    try {
      Element root =
          PARSER.get().parse(new InputSource(new StringReader(text))).getDocumentElement();
      if (count(root, 0, 0) > Bodies.MAX_ELEMENTS) {
        throw new BodyException("the body has more than " + Bodies.MAX_ELEMENTS + " elements");
      }
      return prepare(root, root.getNamespaceURI() == null ? namespace : "");
    } catch (SAXException | IOException e) {
      String detail = String.valueOf(e.getMessage());
      if (detail.contains(NO_DOCTYPE)) {
        throw new BodyException(BodyException.Kind.ENTITY, "a DOCTYPE is not allowed");
      } else if (detail.contains(TOO_DEEP)) {
        throw new BodyException("elements are nested more than " + Bodies.MAX_DEPTH + " deep");
      }
      throw new BodyException(
          ENTITY.matcher(text).find() ? BodyException.Kind.ENTITY : BodyException.Kind.OTHER,
          "the XML is not well formed: " + detail);
    }
  }

  /** Counts elements, and bounds the namespaces in scope: JAXB copies them to each unknown one. */
  private static int count(Element element, int namespacesAbove, int lengthAbove)
      throws BodyException {
    int namespaces = namespacesAbove;
    int length = lengthAbove;
    NamedNodeMap attributes = element.getAttributes();
    for (int i = 0; i < attributes.getLength(); i++) {
      Node attribute = attributes.item(i);
      if (XMLConstants.XMLNS_ATTRIBUTE_NS_URI.equals(attribute.getNamespaceURI())) {
        namespaces++;
        length += attribute.getNodeName().length() + attribute.getNodeValue().length();
      }
    }
    if (namespaces > MAX_NAMESPACES || length > MAX_NAMESPACE_TEXT) {
      throw new BodyException(
          "the namespaces in scope number more than "
              + MAX_NAMESPACES
              + " or exceed "
              + MAX_NAMESPACE_TEXT
              + " characters");
    }
    int count = 1;
    for (Element child : children(element)) {
      count += count(child, namespaces, length);
    }
    return count;
  }

  private static Element prepare(Element element, String adoptInto) {
    // These would let the peer choose the classes that JAXB binds.
    element.removeAttributeNS(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI, "type");
    element.removeAttributeNS(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI, "nil");
    children(element).forEach(child -> prepare(child, adoptInto));
    return !adoptInto.isEmpty() && element.getNamespaceURI() == null
        ? rename(element, new QName(adoptInto, element.getLocalName()))
        : element;
  }

  static Element newRoot(String namespace, String name) {
    return PARSER
        .get()
        .getDOMImplementation()
        .createDocument(namespace, name, null)
        .getDocumentElement();
  }

  /** As a document, in UTF-8. */
  static byte[] write(Element root) {
    return (XmlText.UTF_8_DECLARATION + markup(root)).getBytes(UTF_8);
  }

  /** What stands between the tags of an element that is not empty. */
  static String content(Element element) {
    // Within a start tag, the writer escapes every angle bracket.
    String whole = markup(element);
    return whole.substring(whole.indexOf('>') + 1, whole.lastIndexOf('<'));
  }

  /** Puts markup in an element's place, within its parent's namespaces. No fault quotes it. */
  static void replace(Element old, String markup) throws BodyException {
    Element parent = (Element) old.getParentNode();
    Element scope =
        parent.getOwnerDocument().createElementNS(parent.getNamespaceURI(), parent.getTagName());
    for (Node above = parent; above instanceof Element; above = above.getParentNode()) {
      NamedNodeMap attributes = above.getAttributes();
      for (int i = 0; i < attributes.getLength(); i++) {
        Node one = attributes.item(i);
        if (XMLConstants.XMLNS_ATTRIBUTE_NS_URI.equals(one.getNamespaceURI())
            && !scope.hasAttribute(one.getNodeName())) {
          scope.setAttributeNS(one.getNamespaceURI(), one.getNodeName(), one.getNodeValue());
        }
      }
    }
    scope.setTextContent(" ");
    String tags = markup(scope);
    int inside = tags.indexOf('>') + 1;
    Element parsed;
    try {
      parsed = parse(tags.substring(0, inside) + markup + tags.substring(inside + 1), "");
    } catch (BodyException e) {
      throw new BodyException(e.kind(), "decrypted content is not plain, well-formed XML");
    }
    for (Node node = parsed.getFirstChild(); node != null; node = node.getNextSibling()) {
      parent.insertBefore(parent.getOwnerDocument().importNode(node, true), old);
    }
    detach(old);
  }

  private static String markup(Element element) {
    var text = new StringWriter();
    try {
      WRITER.get().transform(new DOMSource(element), new StreamResult(text));
    } catch (TransformerException e) {
      throw new IllegalStateException(e);
    }
    return text.toString();
  }

  private static Transformer newWriter() {
    try {
      Transformer writer = TransformerFactory.newDefaultInstance().newTransformer();
      writer.setOutputProperty(OutputKeys.METHOD, "xml");
      writer.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
      return writer;
    } catch (TransformerException e) {
      throw new IllegalStateException(e);
    }
  }

  static QName name(Element element) {
    return new QName(
        Objects.requireNonNullElse(element.getNamespaceURI(), ""), element.getLocalName());
  }

  static Element rename(Element element, QName name) {
    return name(element).equals(name)
        ? element
        : (Element)
            element
                .getOwnerDocument()
                .renameNode(element, name.getNamespaceURI(), name.getLocalPart());
  }

  /** A copy of the list, so the tree may be changed while it is walked. */
  static List<Element> children(Element parent) {
    List<Element> children = new ArrayList<>();
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child) {
        children.add(child);
      }
    }
    return children;
  }

  /** The children of one name, in the parent's namespace. */
  static List<Element> children(Element parent, String localName) {
    QName name = new QName(parent.getNamespaceURI(), localName);
    List<Element> children = children(parent);
    children.removeIf(child -> !name(child).equals(name));
    return children;
  }

  /** The first element at the end of a path of names, in the parent's namespace. */
  static Optional<Element> find(Element parent, String... path) {
    Optional<Element> found = Optional.of(parent);
    for (String name : path) {
      found = found.flatMap(element -> children(element, name).stream().findFirst());
    }
    return found;
  }

  static String value(Element element) {
    return text(element).strip();
  }

  /** The element's own text, without that of its children. */
  static String text(Element element) {
    StringBuilder text = new StringBuilder();
    for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Text piece) {
        text.append(piece.getData());
      }
    }
    return text.toString();
  }

  /** Adds an empty child in the parent's namespace. */
  static Element append(Element parent, String localName) {
    Element child = parent.getOwnerDocument().createElementNS(parent.getNamespaceURI(), localName);
    parent.appendChild(child);
    return child;
  }

  static void detach(Element element) {
    element.getParentNode().removeChild(element);
  }

  /** The one child of this name: made if there was none, merged if there were several. */
  static Element only(Element parent, String localName) {
    List<Element> all = children(parent, localName);
    if (all.isEmpty()) {
      return append(parent, localName);
    }
    for (Element extra : all.subList(1, all.size())) {
      children(extra).forEach(all.get(0)::appendChild);
      detach(extra);
    }
    return all.get(0);
  }
}
