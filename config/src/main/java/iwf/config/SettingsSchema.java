package iwf.config;

import iwf.config.Observer.Form;
import iwf.config.Survey.Shape;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A JSON Schema (draft 7) of the settings file, for editors. It is made from what the readers ask
 * for, so it has the keys of every installed plugin, and cannot fall behind.
 */
public final class SettingsSchema {
  /** The sections whose entries choose a provider, and the key that chooses. */
  private static final Map<String, String> CHOICES =
      Map.of("radios", "adapter", "vocoders", "vocoder");

  private final Manual manual;

  private SettingsSchema(Manual manual) {
    this.manual = manual;
  }

  /**
   * The schema as maps, lists, text and numbers.
   *
   * @param docs the folder whose tables describe the keys. Without it they have no descriptions
   */
  public static Map<String, Object> of(Providers providers, Path docs) throws IOException {
    Map<String, Object> schema =
        object("$schema", "http://json-schema.org/draft-07/schema#", "title", "IWF settings");
    schema.putAll(new SettingsSchema(Manual.in(docs)).section(Survey.of(providers), List.of()));
    schema.put("required", List.of("gateway", "sip", "media"));
    return schema;
  }

  private Map<String, Object> key(Shape shape, List<String> path) {
    List<Object> forms = new ArrayList<>();
    if (shape.forms.contains(Form.SECTION)) {
      forms.add(section(shape, path));
    }
    if (shape.forms.contains(Form.TEXT)) {
      forms.addAll(scalars(shape));
    }
    if (shape.forms.contains(Form.LIST)) {
      forms.add(object("type", List.of("array", "null"), "items", either(forms)));
    }
    Map<String, Object> schema = either(forms);
    manual.describe(path).ifPresent(text -> schema.put("description", text));
    return schema;
  }

  private static Map<String, Object> either(List<Object> forms) {
    return forms.isEmpty() ? object() : object("anyOf", List.copyOf(forms));
  }

  private Map<String, Object> section(Shape shape, List<String> path) {
    Map<String, Object> schema = object("type", List.of("object", "null"));
    Shape any = shape.keys.get(Survey.ANY_NAME);
    if (path.size() == 1 && CHOICES.containsKey(path.get(0))) {
      schema.put("additionalProperties", choice(shape, path, CHOICES.get(path.get(0))));
    } else if (any != null) {
      schema.put("additionalProperties", key(any, below(path, Survey.ANY_NAME)));
    } else if (!shape.keys.isEmpty()) {
      Map<String, Object> keys = object();
      shape.keys.forEach((name, one) -> keys.put(name, key(one, below(path, name))));
      schema.putAll(object("properties", keys, "additionalProperties", false));
    }
    return schema;
  }

  private Map<String, Object> choice(Shape section, List<String> path, String chooser) {
    List<String> names =
        section.keys.keySet().stream().filter(name -> !name.equals(Survey.ANY_NAME)).toList();
    // Not an enum: the editor's machine may lack a plugin that the gateway has.
    Map<String, Object> schema =
        object(
            "type", "object",
            "required", List.of(chooser),
            "properties", object(chooser, object("type", "string", "examples", names)));
    List<Object> cases = new ArrayList<>();
    for (String name : names) {
      Shape keys = Objects.requireNonNull(section.keys.get(name));
      cases.add(
          object(
              "if",
                  object(
                      "required",
                      List.of(chooser),
                      "properties",
                      object(chooser, object("const", name))),
              "then", section(keys, below(path, name))));
    }
    if (!cases.isEmpty()) {
      schema.put("allOf", cases);
    }
    return schema;
  }

  private static List<Object> scalars(Shape shape) {
    if (shape.forms.contains(Form.FLAG)) {
      return List.of(
          object("type", "boolean"),
          object("type", "string", "pattern", "^([Yy]es|[Nn]o|[Oo]n|[Oo]ff|true|false)$|\\$\\{"));
    } else if (shape.isNumber() && shape.words.isEmpty()) {
      return List.of(
          object("type", "integer", "minimum", shape.min, "maximum", shape.max),
          object("type", "string", "pattern", "^[-+]?[0-9]+$|\\$\\{"));
    }
    // YAML gives a type to 007 and to off, which the readers take as text.
    Object text = object("type", List.of("string", "number", "boolean"));
    // Words are offered rather than demanded: their case is free, and some keys take more.
    return shape.words.isEmpty()
        ? List.of(text)
        : List.of(object("enum", List.copyOf(shape.words)), text);
  }

  private static List<String> below(List<String> path, String key) {
    return Stream.concat(path.stream(), Stream.of(key)).toList();
  }

  private static Map<String, Object> object(Object... keysAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      object.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return object;
  }
}
