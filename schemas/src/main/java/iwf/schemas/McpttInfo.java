package iwf.schemas;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An mcptt-info body (TS 24.379 F.1): who calls whom, and how.
 *
 * <pre>{@code
 * byte[] body = McpttInfo.builder().set(InfoKey.SESSION_TYPE, "chat").build().toBytes();
 * Optional<String> group = McpttInfo.read(body).get(InfoKey.REQUEST_URI);
 * }</pre>
 *
 * <p>Unknown elements and attributes, and encrypted elements, stay in a body that is read, changed
 * through {@link #toBuilder} and written again.
 */
public final class McpttInfo {
  public static final String MIME_TYPE = "application/vnd.3gpp.mcptt-info+xml";

  /** What was read. Writing binds it afresh, so no mutable tree is ever shared. */
  private final @Nullable String source;

  private final Map<InfoKey<?>, Object> values;
  private final Set<InfoKey<?>> encrypted;
  private final Set<InfoKey<?>> changed;

  private McpttInfo(
      @Nullable String source,
      Map<InfoKey<?>, Object> values,
      Set<InfoKey<?>> encrypted,
      Set<InfoKey<?>> changed) {
    this.source = source;
    this.values = Map.copyOf(values);
    this.encrypted = Set.copyOf(encrypted);
    this.changed = Set.copyOf(changed);
  }

  public static McpttInfo read(byte[] body) throws BodyException {
    return read(body, null);
  }

  /** Reads a body whose Content-Type may have had a {@code charset} parameter. */
  public static McpttInfo read(byte[] body, @Nullable String charset) throws BodyException {
    String text = XmlText.decode(body, charset);
    InfoTree tree = new InfoTree(text);
    return new McpttInfo(text, tree.values(), tree.encrypted(), Set.of());
  }

  public static Builder builder() {
    return new McpttInfo(null, Map.of(), Set.of(), Set.of()).toBuilder();
  }

  public Builder toBuilder() {
    return new Builder(this);
  }

  /** Empty if the element is absent, holds nothing, or is encrypted. */
  @SuppressWarnings("unchecked") // Each value came from its key's own form.
  public <T> Optional<T> get(InfoKey<T> key) {
    return Optional.ofNullable((T) values.get(key));
  }

  /** Whether the indicator is present, in clear, and true. */
  public boolean is(InfoKey<Boolean> indicator) {
    return get(indicator).orElse(false);
  }

  /** Whether any element is encrypted. Ask this before taking an empty value to mean "absent". */
  public boolean isEncrypted() {
    return !encrypted.isEmpty();
  }

  public boolean isEncrypted(InfoKey<?> key) {
    return encrypted.contains(key);
  }

  /** In UTF-8, in the names, forms and order of our schema. */
  public byte[] toBytes() {
    InfoTree tree;
    try {
      tree = source == null ? new InfoTree() : new InfoTree(source);
    } catch (BodyException e) {
      throw new IllegalStateException("the same text was read before", e);
    }
    changed.forEach(key -> update(tree, key));
    return tree.write();
  }

  private <T> void update(InfoTree tree, InfoKey<T> key) {
    tree.remove(key);
    get(key).ifPresent(value -> tree.add(key, value));
  }

  /** For one thread. */
  public static final class Builder {
    private final @Nullable String source;
    private final Map<InfoKey<?>, Object> values;
    private final Set<InfoKey<?>> encrypted;
    private final Set<InfoKey<?>> changed;

    private Builder(McpttInfo from) {
      source = from.source;
      values = new HashMap<>(from.values);
      encrypted = new HashSet<>(from.encrypted);
      changed = new HashSet<>(from.changed);
    }

    /** Replaces the element. A character that XML cannot carry becomes U+FFFD. */
    public <T> Builder set(InfoKey<T> key, T value) {
      T asWritten = key.form.read(key.form.write(value));
      remove(key);
      values.put(key, asWritten);
      return this;
    }

    public Builder remove(InfoKey<?> key) {
      values.remove(key);
      encrypted.remove(key);
      changed.add(key);
      return this;
    }

    public McpttInfo build() {
      return new McpttInfo(source, values, encrypted, changed);
    }
  }
}
