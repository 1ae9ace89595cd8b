package iwf.config;

import iwf.config.Observer.Form;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds every key that the readers know, by reading made-up settings. Each key that is asked for is
 * then tried as a section, as a list and with each of its values, which shows what hangs on it.
 */
final class Survey implements Observer {
  /** Stands for a key that the operator chooses. */
  static final String ANY_NAME = "NAME";

  /** A plugin's keys may nest without end. */
  private static final int MAX_DEPTH = 8;

  /** Made-up settings name files beside this one, so none is found. */
  private static final Path NOWHERE = Path.of("/nonexistent/gateway.yaml");

  /** How the readers take one key. */
  static final class Shape {
    final Map<String, Shape> keys = new LinkedHashMap<>();
    final Set<Form> forms = EnumSet.noneOf(Form.class);
    final Set<String> words = new LinkedHashSet<>();
    int min = Integer.MAX_VALUE;
    int max = Integer.MIN_VALUE;

    boolean isNumber() {
      return min <= max;
    }
  }

  private final Providers providers;
  private final Shape root = new Shape();
  private final Map<String, Shape> byPath = new HashMap<>();
  private final Set<String> tried = new HashSet<>();
  private final Deque<Node> waiting = new ArrayDeque<>();
  private Node document = section();

  private Survey(Providers providers) {
    this.providers = providers;
  }

  /** Under {@code radios} and {@code vocoders}, each provider's keys are under its name. */
  static Shape of(Providers providers) {
    Survey survey = new Survey(providers);
    survey.waiting.add(section());
    providers.adapters().forEach(one -> survey.choose("radios", "adapter", one.name()));
    providers.vocoders().forEach(one -> survey.choose("vocoders", "vocoder", one.name()));
    while (!survey.waiting.isEmpty()) {
      survey.read(survey.waiting.remove());
    }
    return survey.root;
  }

  private void choose(String section, String key, String provider) {
    if (Section.isName(provider)) {
      waiting.add(with(section(), root, List.of(section, provider, key), text(provider)));
    }
  }

  private void read(Node settings) {
    document = settings;
    try {
      new SettingsFile(NOWHERE, new Findings(NOWHERE, this))
          .settings(settings, Map.of(), providers);
    } catch (SettingsException expected) {
      // The readers go on past a fault, so they have asked for everything by now.
    }
  }

  @Override
  public void asked(Value section, Value key) {
    shapeOf(section).keys.putIfAbsent(key.key(), shapeOf(key));
    attempt(key, "section", section());
    attempt(key, "text", text("text"));
  }

  @Override
  public void readAs(Value value, Form form) {
    shapeOf(value).forms.add(form);
    switch (form) {
      case LIST -> {
        attempt(value, "sections", new Node.Sequence(1, List.of(section())));
        attempt(value, "texts", new Node.Sequence(1, List.of(text("text"))));
      }
      case NAMES ->
          attempt(
              value, "names", new Node.Mapping(1, Map.of(ANY_NAME, new Node.Entry(1, section()))));
      case FLAG -> attempt(value, "true", text("true"));
      case SECTION, TEXT -> {}
    }
  }

  @Override
  public void readAsNumber(Value value, int min, int max) {
    Shape shape = shapeOf(value);
    shape.min = Math.min(shape.min, min);
    shape.max = Math.max(shape.max, max);
  }

  @Override
  public void readAsWord(Value value, List<String> known) {
    shapeOf(value).words.addAll(known);
    known.forEach(word -> attempt(value, "word " + word, text(word)));
  }

  private Shape shapeOf(Value value) {
    return value.key().isEmpty() ? root : byPath.computeIfAbsent(value.path(), path -> new Shape());
  }

  /** Queues the present settings, with this key changed. */
  private void attempt(Value key, String how, Node value) {
    List<String> path = List.of(key.path().split("\\."));
    if (!key.key().isEmpty() && path.size() <= MAX_DEPTH && tried.add(key.path() + " " + how)) {
      waiting.add(with(document, root, path, value));
    }
  }

  /** A copy of the node, which has this shape, with the value at the end of the path. */
  private static Node with(Node node, Shape shape, List<String> path, Node value) {
    if (path.isEmpty()) {
      return value;
    }
    Node item = node instanceof Node.Sequence list ? list.items().get(0) : node;
    Map<String, Node.Entry> keys =
        new LinkedHashMap<>(item instanceof Node.Mapping mapping ? mapping.entries() : Map.of());
    Node.Entry old = keys.get(path.get(0));
    Shape below = shape.keys.getOrDefault(path.get(0), new Shape());
    Node changed =
        with(old == null ? section() : old.value(), below, path.subList(1, path.size()), value);
    keys.put(path.get(0), new Node.Entry(1, changed));
    Node section = new Node.Mapping(1, keys);
    return shape.forms.contains(Form.LIST) ? new Node.Sequence(1, List.of(section)) : section;
  }

  private static Node section() {
    return new Node.Mapping(1, Map.of());
  }

  private static Node text(String text) {
    return new Node.Scalar(1, text, true);
  }
}
