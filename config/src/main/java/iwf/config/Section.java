package iwf.config;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** A set of keys. The known keys are those that have been asked for when it is finished. */
final class Section {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_-]{1,64}");

  private final Value owner;
  private final Map<String, Node.Entry> entries;
  private final Map<String, Value> asked = new LinkedHashMap<>();
  private final Map<Value, String> required = new LinkedHashMap<>(2);

  Section(Value owner, Map<String, Node.Entry> entries) {
    this.owner = owner;
    this.entries = entries;
  }

  Value get(String key) {
    Value value = asked.get(key);
    if (value == null) {
      value = owner.child(key, entries.get(key));
      if (!owner.isSection() && (owner.isFaulty() || !owner.isPresent())) {
        value.excuse();
      }
      owner.observer().asked(owner, value);
      asked.put(key, value);
    }
    return value;
  }

  /** If the key is absent, {@link #finish} says so, unless it finds the key misspelt. */
  Value require(String key, String example) {
    Value value = get(key);
    if (!value.isPresent()) {
      required.putIfAbsent(
          value, example.isEmpty() ? "add it" : "add it, as in " + key + ": " + example);
    }
    return value;
  }

  Collection<Value> asked() {
    return asked.values();
  }

  /** Every entry, for a section whose keys the operator chooses. */
  List<Value> all() {
    owner.observer().readAs(owner, Observer.Form.NAMES);
    List<Value> all = new ArrayList<>(entries.size());
    entries.keySet().forEach(key -> all.add(get(key)));
    return all;
  }

  /** The same, where the keys name systems. A name goes into URIs and metric labels. */
  List<Value> named() {
    for (String name : entries.keySet()) {
      if (!isName(name)) {
        owner
            .child(name, entries.get(name))
            .fault(
                Value.quote(name) + " cannot name a system",
                "use up to 64 ASCII letters, digits, - and _");
      }
    }
    return all();
  }

  static boolean isName(String text) {
    return NAME.matcher(text).matches();
  }

  /** Reports the keys that nobody asked for, and the required ones that are absent. */
  void finish() {
    entries.forEach(
        (key, entry) -> {
          if (!asked.containsKey(key)) {
            refuse(key, owner.child(key, entry));
          }
        });
    reportMissing();
  }

  /** Reports only the required keys that are misspelt or absent, when not all keys are known. */
  void finishRequired() {
    List<String> absent =
        required.keySet().stream().filter(value -> !value.isPresent()).map(Value::key).toList();
    entries.forEach(
        (key, entry) -> {
          if (!asked.containsKey(key) && NearMiss.of(key, absent).isPresent()) {
            refuse(key, owner.child(key, entry));
          }
        });
    reportMissing();
  }

  private void reportMissing() {
    required.forEach(
        (value, remedy) -> {
          if (!value.isPresent()) {
            value.fault(value.path() + " is missing", remedy);
          }
        });
  }

  private void refuse(String key, Value value) {
    // In { }, "token:secret" with no space is all one key, and its value must not be shown.
    int colon = key.indexOf(':');
    String word = colon < 0 ? key : key.substring(0, colon);
    Optional<String> meant =
        NearMiss.of(
            word,
            asked.values().stream().filter(known -> !known.isPresent()).map(Value::key).toList());
    meant.ifPresent(known -> get(known).excuse());
    if (colon >= 0) {
      value.fault("there is no space after the colon of " + Value.quote(word), "add one");
    } else {
      String remedy =
          meant.map(NearMiss::didYouMean).orElseGet(() -> NearMiss.remedy(word, asked.keySet()));
      value.fault("unknown key " + Value.quote(word) + " in " + owner.path(), remedy);
    }
  }
}
