package iwf.schemas;

import iwf.schemas.bound.lists.Entry;
import iwf.schemas.bound.lists.Listing;
import iwf.schemas.bound.lists.Lists;
import iwf.schemas.bound.lists.ObjectFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * A resource-lists body (RFC 4826), which names the callee of a private call. References to lists
 * kept elsewhere are not followed. A body that was read is written again with all that it held.
 */
public final class ResourceList {
  public static final String MIME_TYPE = "application/resource-lists+xml";

  private static final String NAMESPACE = "urn:ietf:params:xml:ns:resource-lists";
  private static final Binding<Lists> BINDING =
      new Binding<>(
          new QName(NAMESPACE, "resource-lists"),
          Lists.class,
          Map.of("urn:ietf:params:xml:ns:copycontrol", "cp"),
          ObjectFactory.class);

  private final @Nullable String source;
  private final List<String> uris;

  private ResourceList(@Nullable String source, List<String> uris) {
    this.source = source;
    this.uris = List.copyOf(uris);
  }

  public static ResourceList of(List<String> uris) {
    return new ResourceList(null, uris.stream().map(XmlText::legal).toList());
  }

  public static ResourceList read(byte[] body) throws BodyException {
    return read(body, null);
  }

  /** Reads a body whose Content-Type may have had a {@code charset} parameter. */
  public static ResourceList read(byte[] body, @Nullable String charset) throws BodyException {
    String text = XmlText.decode(body, charset);
    List<String> uris = new ArrayList<>();
    for (Listing list : BINDING.bind(BINDING.parse(text)).getList()) {
      collect(list, uris);
    }
    return new ResourceList(text, uris);
  }

  private static void collect(Listing list, List<String> uris) throws BodyException {
    for (Object item : Binding.valuesOf(list.getContent(), Object.class)) {
      if (item instanceof Listing nested) {
        collect(nested, uris);
      } else if (item instanceof Entry entry) {
        if (entry.getUri() == null || entry.getUri().isBlank()) {
          throw new BodyException("an <entry> has no uri");
        }
        uris.add(entry.getUri().strip());
      }
    }
  }

  /** The entries of every list, nested ones too, in the document's order. */
  public List<String> uris() {
    return uris;
  }

  /** Whether any entry is ciphertext. */
  public boolean isEncrypted() {
    return uris.stream().anyMatch(EncryptedUri::is);
  }

  /** In UTF-8. */
  public byte[] toBytes() {
    try {
      return BINDING.write(source == null ? fromUris() : BINDING.bind(BINDING.parse(source)));
    } catch (BodyException e) {
      throw new IllegalStateException("the same text was read before", e);
    }
  }

  private Lists fromUris() {
    Listing list = new Listing();
    for (String uri : uris) {
      Entry entry = new Entry();
      entry.setUri(uri);
      list.getContent().add(Binding.element(new QName(NAMESPACE, "entry"), entry));
    }
    Lists lists = new Lists();
    lists.getList().add(list);
    return lists;
  }
}
