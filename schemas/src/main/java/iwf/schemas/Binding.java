package iwf.schemas;

import jakarta.xml.bind.JAXBContext;
import jakarta.xml.bind.JAXBElement;
import jakarta.xml.bind.JAXBException;
import jakarta.xml.bind.Marshaller;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import org.glassfish.jaxb.runtime.marshaller.NamespacePrefixMapper;
import org.w3c.dom.Element;

/** One kind of document, between its text and the classes that are generated from its schema. */
final class Binding<T> {
  private static final byte[] DECLARATION =
      XmlText.UTF_8_DECLARATION.getBytes(StandardCharsets.US_ASCII);

  private final QName rootName;
  private final Class<T> type;
  private final JAXBContext context;
  private final NamespacePrefixMapper prefixes;

  /** The root's namespace is written as the default; {@code prefixes} is by namespace. */
  Binding(QName rootName, Class<T> type, Map<String, String> prefixes, Class<?>... factories) {
    this.rootName = rootName;
    this.type = type;
    this.prefixes =
        new NamespacePrefixMapper() {
          @Override
          public String getPreferredPrefix(String namespace, String suggestion, boolean required) {
            return namespace.equals(rootName.getNamespaceURI()) && !required
                ? ""
                : prefixes.getOrDefault(namespace, suggestion);
          }
        };
    try {
      this.context = JAXBContext.newInstance(factories);
    } catch (JAXBException e) {
      throw new IllegalStateException(e);
    }
  }

  Element parse(String text, String... otherRootNames) throws BodyException {
    Element root = Dom.parse(text, rootName.getNamespaceURI());
    QName found = Dom.name(root);
    boolean otherSpelling =
        found.getNamespaceURI().equals(rootName.getNamespaceURI())
            && List.of(otherRootNames).contains(found.getLocalPart());
    if (!found.equals(rootName) && !otherSpelling) {
      throw new BodyException("the root element should be " + rootName + ", not " + found);
    }
    return root;
  }

  T bind(Element root) throws BodyException {
    try {
      return context.createUnmarshaller().unmarshal(root, type).getValue();
    } catch (JAXBException | IllegalArgumentException e) {
      throw new BodyException("<" + rootName.getLocalPart() + "> does not fit its schema: " + e);
    }
  }

  byte[] write(T document) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(512);
    out.writeBytes(DECLARATION);
    try {
      Marshaller marshaller = context.createMarshaller();
      marshaller.setProperty(Marshaller.JAXB_FRAGMENT, true);
      marshaller.setProperty("org.glassfish.jaxb.namespacePrefixMapper", prefixes);
      marshaller.marshal(new JAXBElement<>(rootName, type, document), out);
    } catch (JAXBException e) {
      throw new IllegalStateException(e);
    }
    return out.toByteArray();
  }

  /** The name of an item of open content, which is bound if the schema knows it and DOM if not. */
  static QName nameOf(Object item) {
    return item instanceof JAXBElement<?> bound ? bound.getName() : Dom.name((Element) item);
  }

  /** The bound values of one type among open content. */
  static <V> List<V> valuesOf(List<?> content, Class<V> type) {
    return content.stream()
        .map(item -> item instanceof JAXBElement<?> bound ? (Object) bound.getValue() : item)
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  @SuppressWarnings("unchecked") // A value's own class is a Class of that value.
  static JAXBElement<Object> element(QName name, Object value) {
    return new JAXBElement<>(name, (Class<Object>) value.getClass(), value);
  }
}
