package iwf.schemas;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A location-info body (TS 24.379 F.3). What it says of cells and of MBMS is passed over. */
public sealed interface LocationInfo {
  String MIME_TYPE = "application/vnd.3gpp.mcptt-location-info+xml";

  /**
   * Where somebody is.
   *
   * @param requestId that of the {@link Request} that it answers
   * @param triggerIds those of the triggers that fired
   * @param reporter {@code <mcptt-reporting-uri>}: whose location it is
   * @param coordinate null if there is none, or none that can be read
   */
  record Report(
      boolean emergency,
      @Nullable String requestId,
      List<String> triggerIds,
      @Nullable String reporter,
      @Nullable Coordinate coordinate)
      implements LocationInfo {

    /** As it goes with an alert or an emergency call. */
    public static Report ofEmergency(Coordinate coordinate) {
      return new Report(true, null, List.of(), null, coordinate);
    }
  }

  /**
   * Asks for one report.
   *
   * @param refresh a location that is already known will not do
   * @param filtered it wants only those in, or outside, a named area. Never written.
   */
  record Request(String id, boolean refresh, boolean filtered) implements LocationInfo {}

  /**
   * Says when to report. A full one with no triggers stops the reports.
   *
   * @param update it adds to the one before
   * @param minimumSeconds between two reports
   * @param period in seconds
   * @param distance in metres
   * @param otherTriggers the names of those that have no field here. Never written.
   */
  record Configuration(
      boolean update,
      int minimumSeconds,
      @Nullable Trigger period,
      @Nullable Trigger distance,
      List<String> otherTriggers)
      implements LocationInfo {}

  /** A cause to report, which the report names by its id. */
  record Trigger(String id, int amount) {}

  static LocationInfo read(byte[] body) throws BodyException {
    return read(body, null);
  }

  /** Reads a body whose Content-Type may have had a {@code charset} parameter. */
  static LocationInfo read(byte[] body, @Nullable String charset) throws BodyException {
    return LocationReader.read(LocationWriter.BINDING.parse(XmlText.decode(body, charset)));
  }

  /** In UTF-8. */
  default byte[] toBytes() {
    return LocationWriter.write(this);
  }
}
