package iwf.schemas;

import java.io.ByteArrayOutputStream;
import java.util.Optional;
import java.util.function.UnaryOperator;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.w3c.dom.Text;

/** Changes identities in any XML body, and so also in elements that we do not know. */
public final class Renaming {
  private Renaming() {}

  /**
   * Puts each attribute's value and each element's text, whole, to a function.
   *
   * @return the body in UTF-8; empty if the function changed nothing
   */
  public static Optional<byte[]> apply(
      byte[] body, @Nullable String charset, UnaryOperator<String> names) throws BodyException {
    Element root = Dom.parse(XmlText.decode(body, charset), "");
    if (!rename(root, names)) {
      return Optional.empty();
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream(body.length);
    try {
      TransformerFactory.newDefaultInstance()
          .newTransformer()
          .transform(new DOMSource(root), new StreamResult(out));
    } catch (TransformerException e) {
      throw new IllegalStateException("a tree that was parsed can be written", e);
    }
    return Optional.of(out.toByteArray());
  }

  private static boolean rename(Element element, UnaryOperator<String> names) {
    boolean changed = false;
    NamedNodeMap attributes = element.getAttributes();
    for (int i = 0; i < attributes.getLength(); i++) {
      changed |= renameValue(attributes.item(i), names);
    }
    for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child) {
        changed |= rename(child, names);
      } else if (node instanceof Text) {
        changed |= renameValue(node, names);
      }
    }
    return changed;
  }

  private static boolean renameValue(Node node, UnaryOperator<String> names) {
    String before = node.getNodeValue();
    String after = names.apply(before);
    node.setNodeValue(after);
    return !after.equals(before);
  }
}
