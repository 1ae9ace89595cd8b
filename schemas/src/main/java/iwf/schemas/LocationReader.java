package iwf.schemas;

import iwf.schemas.LocationInfo.Configuration;
import iwf.schemas.LocationInfo.Report;
import iwf.schemas.LocationInfo.Request;
import iwf.schemas.LocationInfo.Trigger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.w3c.dom.Element;

/** Reads the tree itself: JAXB makes 0 of a number that it cannot read, and 0 is a place. */
final class LocationReader {
  private static final int MAX_ID_LENGTH = 256;

  private LocationReader() {}

  static LocationInfo read(Element root) throws BodyException {
    Optional<Element> report = Dom.find(root, "Report");
    if (report.isPresent()) {
      return report(report.get());
    }
    Optional<Element> request = Dom.find(root, "Request");
    if (request.isPresent()) {
      return request(request.get());
    }
    return configuration(
        Dom.find(root, "Configuration")
            .orElseThrow(
                () -> new BodyException("there is no <Report>, <Request> or <Configuration>")));
  }

  private static Report report(Element report) {
    return new Report(
        report.getAttribute("ReportType").equalsIgnoreCase("Emergency"),
        report.hasAttribute("ReportID") ? report.getAttribute("ReportID") : null,
        Dom.children(report, "TriggerId").stream().map(Dom::value).toList(),
        Dom.find(report, "mcptt-reporting-uri")
            .or(() -> Dom.find(report, "anyExt", "mcptt-reporting-uri"))
            .map(Dom::value)
            .orElse(null),
        Dom.find(report, "CurrentLocation", "CurrentCoordinate")
            .flatMap(LocationReader::coordinate)
            .orElse(null));
  }

  /** A longitude that is written with its sign means the same as its two's complement. */
  private static Optional<Coordinate> coordinate(Element point) {
    Optional<Integer> longitude =
        code(point, "longitude", -Coordinate.HALF).map(code -> code & Coordinate.MAX_CODE);
    return code(point, "latitude", 0)
        .flatMap(north -> longitude.map(east -> new Coordinate(north, east)));
  }

  /** The older schema has no {@code <threebytes>}. Ciphertext is no number, in either. */
  private static Optional<Integer> code(Element point, String name, int least) {
    return Dom.find(point, name, "threebytes")
        .or(() -> Dom.find(point, name))
        .flatMap(LocationReader::number)
        .filter(code -> code >= least && code <= Coordinate.MAX_CODE);
  }

  private static Request request(Element request) throws BodyException {
    return new Request(
        id(request, request.hasAttribute("RequestID") ? "RequestID" : "RequestId"),
        List.of("true", "1").contains(request.getAttribute("refresh").strip()),
        Dom.find(request, "anyExt", "LocationFilter").isPresent());
  }

  private static Configuration configuration(Element configuration) throws BodyException {
    Element minimum =
        Dom.find(configuration, "NonEmergencyLocationInformation", "minimumIntervalLength")
            .orElse(null);
    Trigger period = null;
    Trigger distance = null;
    List<String> others = new ArrayList<>();
    for (Element trigger : childrenAt(configuration, "TriggeringCriteria")) {
      switch (trigger.getLocalName()) {
        case "PeriodicReport" -> period = trigger(trigger);
        case "TravelledDistance" -> distance = trigger(trigger);
        case "anyExt" -> Dom.children(trigger).forEach(inner -> others.add(inner.getLocalName()));
        default -> others.add(trigger.getLocalName());
      }
    }
    if (!childrenAt(configuration, "anyExt", "EmergencyTriggeringCriteria").isEmpty()) {
      others.add("EmergencyTriggeringCriteria");
    }
    return new Configuration(
        configuration.getAttribute("ConfigScope").equalsIgnoreCase("Update"),
        minimum == null ? 1 : positive(minimum),
        period,
        distance,
        List.copyOf(others));
  }

  private static List<Element> childrenAt(Element parent, String... path) {
    return Dom.find(parent, path).map(Dom::children).orElse(List.of());
  }

  private static Trigger trigger(Element trigger) throws BodyException {
    return new Trigger(id(trigger, "TriggerId"), positive(trigger));
  }

  private static String id(Element element, String attribute) throws BodyException {
    String id = element.getAttribute(attribute);
    if (id.isEmpty() || id.length() > MAX_ID_LENGTH) {
      throw new BodyException(
          "<%s> needs a %s of 1 to %d characters"
              .formatted(element.getLocalName(), attribute, MAX_ID_LENGTH));
    }
    return id;
  }

  private static int positive(Element element) throws BodyException {
    return number(element)
        .filter(number -> number > 0)
        .orElseThrow(
            () -> new BodyException("<" + element.getLocalName() + "> is not a positive integer"));
  }

  private static Optional<Integer> number(Element element) {
    try {
      return Optional.of(Integer.parseInt(Dom.value(element)));
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }
}
