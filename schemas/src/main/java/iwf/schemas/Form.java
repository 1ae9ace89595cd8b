package iwf.schemas;

import java.util.List;
import org.w3c.dom.Element;

/** How one kind of value stands in mcptt-info. */
interface Form<T> {
  /**
   * Rewrites a received element into the form that the schema has.
   *
   * @return false if it holds no value for us, and is to be passed on as it is
   */
  boolean conform(Element element) throws BodyException;

  /** The immutable value of the bound elements of one name, of which there is at least one. */
  T read(List<Object> bound);

  /** The bound elements that say this value. */
  List<Object> write(T value);

  /** Whether several elements of one name add up. Otherwise they must agree. */
  default boolean repeats() {
    return false;
  }
}
