package iwf.schemas;

import iwf.schemas.bound.info.CallOptions;
import iwf.schemas.bound.info.IdEntry;
import iwf.schemas.bound.info.IdList;
import iwf.schemas.bound.info.Marker;
import iwf.schemas.bound.info.PlainUri;
import java.net.URI;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import javax.xml.namespace.QName;
import org.w3c.dom.Element;

/** The forms that mcptt-info has. */
final class Forms {
  static final Form<String> TEXT = new Scalar<>(Scalar.Kind.TEXT, false, String.class);
  static final Form<String> TOKEN = new Scalar<>(Scalar.Kind.TOKEN, false, String.class);
  static final Form<String> URI = new Scalar<>(Scalar.Kind.URI, false, String.class);
  static final Form<Boolean> FLAG = new Scalar<>(Scalar.Kind.FLAG, false, Boolean.class);
  static final Form<Integer> NUMBER = new Scalar<>(Scalar.Kind.NUMBER, false, Integer.class);
  static final Form<String> WRAPPED_TEXT = new Scalar<>(Scalar.Kind.TEXT, true, String.class);
  static final Form<String> WRAPPED_URI = new Scalar<>(Scalar.Kind.URI, true, String.class);
  static final Form<Boolean> WRAPPED_FLAG = new Scalar<>(Scalar.Kind.FLAG, true, Boolean.class);
  static final Form<List<String>> WRAPPED_URIS = new RepeatedUri();
  static final Form<List<String>> ID_LIST = new Entries();
  static final Form<Set<PrivateCallOption>> CALL_OPTIONS = new Options();
  static final Form<Void> OPAQUE = new Opaque();

  private Forms() {}

  /** One element for each URI. */
  private static final class RepeatedUri implements Form<List<String>> {
    @Override
    public boolean conform(Element element) throws BodyException {
      return WRAPPED_URI.conform(element);
    }

    @Override
    public List<String> read(List<Object> bound) {
      return bound.stream().map(one -> WRAPPED_URI.read(List.of(one))).toList();
    }

    @Override
    public List<Object> write(List<String> uris) {
      return uris.stream().flatMap(uri -> WRAPPED_URI.write(uri).stream()).toList();
    }

    @Override
    public boolean repeats() {
      return true;
    }
  }

  /** One element, with an {@code <entry>} for each URI. */
  private static final class Entries implements Form<List<String>> {
    @Override
    public boolean conform(Element list) throws BodyException {
      for (Element entry : Dom.children(list, "entry")) {
        if (Dom.children(entry, "uri-entry").isEmpty()) {
          String bare =
              entry.hasAttribute("uri") ? entry.getAttribute("uri") : Scalar.textOf(entry);
          Dom.append(entry, "uri-entry").setTextContent(bare);
        }
        // Even an empty entry stays: the number of entries is what limits forwarding.
        URI.conform(Dom.only(entry, "uri-entry"));
      }
      return true;
    }

    @Override
    public List<String> read(List<Object> bound) {
      return bound.stream()
          .flatMap(list -> ((IdList) list).getEntry().stream())
          .map(entry -> entry.getUriEntry().getValue())
          .toList();
    }

    @Override
    public List<Object> write(List<String> uris) {
      IdList list = new IdList();
      for (String uri : uris) {
        IdEntry entry = new IdEntry();
        entry.setUriEntry((PlainUri) URI.write(uri).get(0));
        list.getEntry().add(entry);
      }
      return List.of(list);
    }

    @Override
    public boolean repeats() {
      return true;
    }
  }

  /** An empty element for each option. */
  private static final class Options implements Form<Set<PrivateCallOption>> {
    private static final List<PrivateCallOption> ALL = List.of(PrivateCallOption.values());
    private static final List<QName> NAMES =
        Arrays.stream(PrivateCallOption.values())
            .map(option -> option.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .map(name -> new QName(InfoTree.NAMESPACE, name))
            .toList();

    @Override
    public boolean conform(Element options) {
      Dom.children(options).stream()
          .map(Options::respell)
          .sorted(Comparator.comparingInt(Options::rank))
          .forEach(options::appendChild);
      return true;
    }

    /** The prose of the TS 29.379 annex has one letter more than its schema. */
    private static Element respell(Element option) {
      String spelt = option.getLocalName().replace("commenncement", "commencement");
      return Dom.rename(option, new QName(Dom.name(option).getNamespaceURI(), spelt));
    }

    private static int rank(Element option) {
      int index = NAMES.indexOf(Dom.name(option));
      return index < 0 ? NAMES.size() : index;
    }

    @Override
    public Set<PrivateCallOption> read(List<Object> bound) {
      return ((CallOptions) bound.get(0))
          .getContent().stream()
              .map(Binding::nameOf)
              .filter(NAMES::contains)
              .map(name -> ALL.get(NAMES.indexOf(name)))
              .collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public List<Object> write(Set<PrivateCallOption> chosen) {
      CallOptions options = new CallOptions();
      for (int i = 0; i < ALL.size(); i++) {
        if (chosen.contains(ALL.get(i))) {
          if (chosen.contains(ALL.get(i ^ 1))) {
            throw new IllegalArgumentException(ALL.get(i) + " excludes " + ALL.get(i ^ 1));
          }
          options.getContent().add(Binding.element(NAMES.get(i), new Marker()));
        }
      }
      return List.of(options);
    }
  }

  /** Has a place in the order, but its content belongs to another specification. */
  private static final class Opaque implements Form<Void> {
    @Override
    public boolean conform(Element element) {
      return false;
    }

    @Override
    public Void read(List<Object> bound) {
      throw new UnsupportedOperationException("an opaque element is never bound");
    }

    @Override
    public List<Object> write(Void value) {
      throw new UnsupportedOperationException("an opaque element has no public key");
    }
  }
}
