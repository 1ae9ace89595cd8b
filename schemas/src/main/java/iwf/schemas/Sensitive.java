package iwf.schemas;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.w3c.dom.Element;

/**
 * What XML encryption hides. We hide every identity, token and location. Of a peer we demand less:
 * its software may leave out the extensions, and ids that repeat what is hidden elsewhere.
 */
final class Sensitive {
  /** By local name, since the readers take a document that has no namespace. */
  private static final Set<String> DEMANDED =
      Set.of(
          "mcptt-access-token",
          "mcptt-request-uri",
          "mcptt-calling-user-id",
          "mcptt-called-party-id",
          "mcptt-calling-group-id",
          "mcptt-client-id",
          "originated-by",
          "emergency-ind",
          "alert-ind",
          "imminentperil-ind",
          "longitude",
          "latitude",
          "preconfigured-group",
          "mcptt-regroup-uri",
          "groups-for-regroup",
          "users-for-regroup",
          "user-id");

  private static final Set<String> OTHERS =
      Set.of(
          "adhoc-alert-ind",
          "adhoc-emergency-ind",
          "adhoc-emergency-alert-ind",
          "call-participants-criterias",
          "adhoc-additional-information",
          "mcptt-reporting-uri",
          "altitude",
          "CurrentServingEcgi",
          "NeighbouringEcgi",
          "CurrentServingNcgi",
          "MbmsSaId",
          "MbsfnArea",
          "display-name");

  private static final Set<Form<?>> NAMING_FORMS =
      Set.of(Forms.URI, Forms.WRAPPED_URI, Forms.WRAPPED_URIS, Forms.WRAPPED_TEXT, Forms.ID_LIST);

  private static final Map<String, String> DEMANDED_ATTRIBUTES =
      Map.of("entry", "uri", "presence", "entity", "affiliation", "group", "user", "entity");

  private static final Map<String, String> OTHER_ATTRIBUTES =
      Map.of(
          "tuple",
          "id",
          "affiliation",
          "client",
          "conference-info",
          "entity",
          "endpoint",
          "entity",
          "entity",
          "id");

  private Sensitive() {}

  static boolean isHidden(Element element) {
    InfoKey<?> key = InfoKey.named(Dom.name(element));
    return isDemanded(element)
        || OTHERS.contains(element.getLocalName())
        || (key != null && NAMING_FORMS.contains(key.form));
  }

  static boolean isDemanded(Element element) {
    return DEMANDED.contains(element.getLocalName());
  }

  static List<String> hiddenAttributes(Element element) {
    return Stream.of(DEMANDED_ATTRIBUTES, OTHER_ATTRIBUTES)
        .flatMap(table -> attribute(table, element).stream())
        .toList();
  }

  static Optional<String> demandedAttribute(Element element) {
    return attribute(DEMANDED_ATTRIBUTES, element);
  }

  private static Optional<String> attribute(Map<String, String> table, Element element) {
    return Optional.ofNullable(table.get(element.getLocalName()))
        .filter(name -> !element.getAttribute(name).isBlank());
  }
}
