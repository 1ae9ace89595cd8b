package iwf.lmr.websocket.wire;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A text message, or an object within one. A reading throws {@link BadEventException} if its field
 * is bad, or is absent and has no fallback. A field that nobody reads is ignored.
 */
public final class Event {
  /** The version of the protocol. New fields and events do not change it. */
  public static final int VERSION = 1;

  private final String path;
  private final Map<String, Object> fields;
  private final List<BadEventException> forgiven = new ArrayList<>();

  private Event(String path, Map<String, Object> fields) {
    this.path = path;
    this.fields = fields;
  }

  public static Event of(String type) {
    return object().with("type", type);
  }

  /** An object to put within an event. */
  public static Event object() {
    return new Event("", new LinkedHashMap<>());
  }

  /** A field that holds an object. */
  public Event object(String name) {
    Map<?, ?> object = get(name, Map.class, "an object");
    Event nested = new Event(path + name + ".", new LinkedHashMap<>());
    object.forEach((key, value) -> nested.with(key.toString(), value));
    return nested;
  }

  public static Event parse(String json) {
    return new Event("", Json.read(json));
  }

  /** {@code IMMINENT_PERIL} is {@code imminent-peril}. */
  public static String spell(Enum<?> word) {
    return word.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Sets a field to a string, number, boolean, enum, {@link #object()}, or collection of them. */
  public Event with(String name, Object value) {
    fields.put(name, value);
    return this;
  }

  public String type() {
    return text("type");
  }

  public boolean has(String name) {
    return fields.containsKey(name);
  }

  public String text(String name) {
    return get(name, String.class, "a string");
  }

  public String text(String name, String fallback) {
    return has(name) ? text(name) : fallback;
  }

  public boolean flag(String name) {
    return get(name, Boolean.class, "true or false");
  }

  public boolean flag(String name, boolean fallback) {
    return has(name) ? flag(name) : fallback;
  }

  /** A whole number from 1 up. */
  public int id(String name) {
    return number(name, 1, Integer.MAX_VALUE);
  }

  public int number(String name, int min, int max) {
    String expected = "a whole number from " + min + " to " + max;
    double number = get(name, Number.class, expected).doubleValue();
    if (number < min || number > max || number != Math.rint(number)) {
      throw fault(name, "must be " + expected);
    }
    return (int) number;
  }

  public int number(String name, int min, int max, int fallback) {
    return has(name) ? number(name, min, max) : fallback;
  }

  public double degrees(String name, int limit) {
    String expected = "a number from -" + limit + " to " + limit;
    double degrees = get(name, Number.class, expected).doubleValue();
    if (!(Math.abs(degrees) <= limit)) {
      throw fault(name, "must be " + expected);
    }
    return degrees;
  }

  public <E extends Enum<E>> E word(String name, Class<E> kind) {
    String text = text(name);
    List<E> words = List.of(kind.getEnumConstants());
    return words.stream()
        .filter(word -> spell(word).equals(text))
        .findFirst()
        .orElseThrow(
            () -> fault(name, "must be one of " + words.stream().map(Event::spell).toList()));
  }

  public <E extends Enum<E>> E word(String name, E fallback) {
    return has(name) ? word(name, fallback.getDeclaringClass()) : fallback;
  }

  /** Reads an optional field whose fault must not cost the whole event. */
  public <T> Optional<T> spare(String name, Function<String, T> reading) {
    try {
      return has(name) ? Optional.of(reading.apply(name)) : Optional.empty();
    } catch (BadEventException fault) {
      forgiven.add(fault);
      return Optional.empty();
    }
  }

  /** The faults that {@link #spare} has met. */
  public List<BadEventException> forgiven() {
    return List.copyOf(forgiven);
  }

  Map<String, Object> fields() {
    return fields;
  }

  private <T> T get(String name, Class<T> kind, String expected) {
    Object value = fields.get(name);
    if (!kind.isInstance(value)) {
      throw fault(name, value == null ? "is missing" : "must be " + expected);
    }
    return kind.cast(value);
  }

  private BadEventException fault(String name, String problem) {
    return new BadEventException(path + name, problem);
  }

  /** As JSON. */
  @Override
  public String toString() {
    return Json.write(fields);
  }
}
