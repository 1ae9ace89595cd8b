package iwf.schemas;

import iwf.schemas.bound.info.Extensions;
import iwf.schemas.bound.info.Info;
import iwf.schemas.bound.info.ObjectFactory;
import iwf.schemas.bound.info.Params;
import jakarta.xml.bind.JAXBElement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.xml.namespace.QName;
import org.w3c.dom.Element;

/**
 * An mcptt-info document while one thread works on it. What peers send is first rewritten to fit
 * our schema, in name, place and form, and then bound.
 */
final class InfoTree {
  static final String NAMESPACE = "urn:3gpp:ns:mcpttInfo:1.0";

  private static final QName PARAMS = new QName(NAMESPACE, "mcptt-Params");
  private static final QName ANY_EXT = new QName(NAMESPACE, "anyExt");
  private static final Binding<Info> BINDING =
      new Binding<>(new QName(NAMESPACE, "mcpttinfo"), Info.class, Map.of(), ObjectFactory.class);

  private final Info root;
  private final Params params;
  private final Extensions paramsExt;
  private final Extensions rootExt;
  private final Set<InfoKey<?>> encrypted = new HashSet<>();

  InfoTree() {
    root = new Info();
    params = new Params();
    paramsExt = new Extensions();
    rootExt = new Extensions();
  }

  InfoTree(String text) throws BodyException {
    Element document = BINDING.parse(text, "mcptt-info");
    List<Element> known = new ArrayList<>();
    takeKnown(document, known);
    Element inParams = Dom.only(document, PARAMS.getLocalPart());
    Element inParamsExt = Dom.only(inParams, ANY_EXT.getLocalPart());
    Element inRootExt = Dom.only(document, ANY_EXT.getLocalPart());

    List<Element> unbound = new ArrayList<>();
    for (Element element : known) {
      InfoKey<?> key = keyOf(element);
      if (isEncrypted(element)) {
        encrypted.add(key);
        unbound.add(element);
      } else if (key.form.conform(element)) {
        Element home =
            switch (key.home) {
              case PARAMS -> inParams;
              case PARAMS_EXT -> inParamsExt;
              case ROOT_EXT -> inRootExt;
            };
        home.appendChild(Dom.rename(element, key.name));
      } else {
        unbound.add(element);
      }
    }

    root = BINDING.bind(document);
    params = root.getMcpttParams();
    paramsExt = Binding.valuesOf(params.getContent(), Extensions.class).get(0);
    rootExt = root.getAnyExt();
    unbound.forEach(element -> content(keyOf(element).home).add(element));
  }

  private static void takeKnown(Element container, List<Element> known) {
    for (Element child : Dom.children(container)) {
      QName name = Dom.name(child);
      if (name.equals(PARAMS) || name.equals(ANY_EXT)) {
        takeKnown(child, known);
      } else if (InfoKey.named(name) != null) {
        Dom.detach(child);
        known.add(child);
      }
    }
  }

  private static InfoKey<?> keyOf(Element known) {
    return Objects.requireNonNull(InfoKey.named(Dom.name(known)));
  }

  private static boolean isEncrypted(Element element) {
    return element.getAttribute("type").strip().equalsIgnoreCase("Encrypted")
        || element.getElementsByTagNameNS(XmlEncryption.NAMESPACE, "EncryptedData").item(0) != null;
  }

  private List<Object> content(InfoKey.Home home) {
    return switch (home) {
      case PARAMS -> params.getContent();
      case PARAMS_EXT -> paramsExt.getAny();
      case ROOT_EXT -> rootExt.getAny();
    };
  }

  Set<InfoKey<?>> encrypted() {
    return encrypted;
  }

  Map<InfoKey<?>, Object> values() throws BodyException {
    Map<InfoKey<?>, List<Object>> bound = new HashMap<>();
    for (InfoKey.Home home : InfoKey.Home.values()) {
      for (Object item : content(home)) {
        InfoKey<?> key = InfoKey.named(Binding.nameOf(item));
        if (key != null && item instanceof JAXBElement<?> element) {
          bound.computeIfAbsent(key, absent -> new ArrayList<>()).add(element.getValue());
        }
      }
    }
    Map<InfoKey<?>, Object> values = new HashMap<>();
    for (var entry : bound.entrySet()) {
      Form<?> form = entry.getKey().form;
      Object value = form.read(entry.getValue());
      if (!form.repeats()
          && !entry.getValue().stream().allMatch(one -> form.read(List.of(one)).equals(value))) {
        throw new BodyException("<" + entry.getKey() + "> is given twice, with different values");
      }
      values.put(entry.getKey(), value);
    }
    return values;
  }

  void remove(InfoKey<?> key) {
    content(key.home).removeIf(item -> key.equals(InfoKey.named(Binding.nameOf(item))));
  }

  <T> void add(InfoKey<T> key, T value) {
    key.form.write(value).forEach(bound -> content(key.home).add(Binding.element(key.name, bound)));
  }

  byte[] write() {
    params.getContent().removeIf(item -> Binding.nameOf(item).equals(ANY_EXT));
    for (InfoKey.Home home : InfoKey.Home.values()) {
      Set<InfoKey<?>> seen = new HashSet<>();
      content(home).removeIf(item -> isRepetition(item, seen));
      content(home).sort(Comparator.comparingInt(InfoTree::rank));
    }
    if (!isEmpty(paramsExt)) {
      params.getContent().add(Binding.element(ANY_EXT, paramsExt));
    }
    Info written = new Info();
    written.setMcpttParams(params);
    written.getAny().addAll(root.getAny());
    written.getOtherAttributes().putAll(root.getOtherAttributes());
    if (!isEmpty(rootExt)) {
      written.setAnyExt(rootExt);
    }
    return BINDING.write(written);
  }

  /** A peer may send one value under both its old name and its new one. */
  private static boolean isRepetition(Object item, Set<InfoKey<?>> seen) {
    InfoKey<?> key = InfoKey.named(Binding.nameOf(item));
    return key != null && item instanceof JAXBElement && !key.form.repeats() && !seen.add(key);
  }

  private static int rank(Object item) {
    InfoKey<?> key = InfoKey.named(Binding.nameOf(item));
    return key == null ? Integer.MAX_VALUE : key.rank;
  }

  private static boolean isEmpty(Extensions extensions) {
    return extensions.getAny().isEmpty() && extensions.getOtherAttributes().isEmpty();
  }
}
