package iwf.schemas;

import iwf.schemas.bound.info.PlainFlag;
import iwf.schemas.bound.info.PlainNumber;
import iwf.schemas.bound.info.PlainText;
import iwf.schemas.bound.info.PlainUri;
import iwf.schemas.bound.info.Protection;
import iwf.schemas.bound.info.Wrapped;
import java.math.BigInteger;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.w3c.dom.Element;

/**
 * A single value. It is read whether it is bare or in any of the three wrappers.
 *
 * @param wrapped how it is written
 */
record Scalar<T>(Kind kind, boolean wrapped, Class<T> type) implements Form<T> {
  enum Kind {
    TEXT,
    TOKEN,
    URI,
    FLAG,
    NUMBER
  }

  private static final List<String> WRAPPERS = List.of("mcpttURI", "mcpttString", "mcpttBoolean");
  private static final Pattern NUMERAL = Pattern.compile("\\+?0*[0-9]{1,9}");

  private static List<Element> wrappers(Element element) {
    List<Element> found = new ArrayList<>(1);
    for (String name : WRAPPERS) {
      found.addAll(Dom.children(element, name));
    }
    return found;
  }

  static String textOf(Element element) {
    List<Element> wrappers = wrappers(element);
    return Dom.text(wrappers.isEmpty() ? element : wrappers.get(0)).strip();
  }

  @Override
  public boolean conform(Element element) throws BodyException {
    String text = textOf(element);
    if (text.isEmpty()) {
      return false;
    }
    String value = canonical(text, element.getLocalName());
    if (wrapped) {
      wrappers(element).forEach(Dom::detach);
      element.setAttributeNS(null, "type", Protection.NORMAL.value());
      Dom.append(element, wrapper()).setTextContent(value);
    } else {
      element.removeAttributeNS(null, "type");
      element.setTextContent(value);
    }
    return true;
  }

  private String wrapper() {
    return switch (kind) {
      case URI -> "mcpttURI";
      case FLAG -> "mcpttBoolean";
      case TEXT, TOKEN, NUMBER -> "mcpttString";
    };
  }

  /** JAXB would read a bad flag or number as absent, and say nothing. */
  private String canonical(String text, String name) throws BodyException {
    return switch (kind) {
      case TEXT, URI -> text;
      case TOKEN -> text.toLowerCase(Locale.ROOT);
      case FLAG ->
          switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "1" -> "true";
            case "false", "0" -> "false";
            default ->
                throw new BodyException("<" + name + "> should be true or false, not " + text);
          };
      case NUMBER -> {
        if (!NUMERAL.matcher(text).matches()) {
          throw new BodyException("<" + name + "> should be from 0 to 999999999, not " + text);
        }
        yield String.valueOf(Integer.parseInt(text));
      }
    };
  }

  @Override
  public T read(List<Object> bound) {
    Object one = bound.get(0);
    Object value =
        switch (kind) {
          case TEXT, TOKEN ->
              wrapped ? ((Wrapped) one).getMcpttString() : ((PlainText) one).getValue();
          case URI -> wrapped ? ((Wrapped) one).getMcpttURI() : ((PlainUri) one).getValue();
          case FLAG -> wrapped ? ((Wrapped) one).isMcpttBoolean() : ((PlainFlag) one).isValue();
          case NUMBER -> ((PlainNumber) one).getValue().intValue();
        };
    return type.cast(value);
  }

  @Override
  public List<Object> write(T value) {
    return List.of(wrapped ? wrap(value) : plain(value));
  }

  private Wrapped wrap(T value) {
    Wrapped element = new Wrapped();
    element.setType(Protection.NORMAL);
    switch (kind) {
      case URI -> element.setMcpttURI(text(value));
      case FLAG -> element.setMcpttBoolean((Boolean) value);
      case TEXT, TOKEN, NUMBER -> element.setMcpttString(text(value));
    }
    return element;
  }

  private Object plain(T value) {
    return switch (kind) {
      case TEXT, TOKEN -> {
        PlainText element = new PlainText();
        element.setValue(text(value));
        yield element;
      }
      case URI -> {
        PlainUri element = new PlainUri();
        element.setValue(text(value));
        yield element;
      }
      case FLAG -> {
        PlainFlag element = new PlainFlag();
        element.setValue((Boolean) value);
        yield element;
      }
      case NUMBER -> {
        if (!NUMERAL.matcher(text(value)).matches()) {
          throw new IllegalArgumentException("not from 0 to 999999999: " + value);
        }
        PlainNumber element = new PlainNumber();
        element.setValue(BigInteger.valueOf((Integer) value));
        yield element;
      }
    };
  }

  private String text(T value) {
    String text = XmlText.legal(value.toString());
    return kind == Kind.TOKEN ? text.toLowerCase(Locale.ROOT) : text;
  }
}
