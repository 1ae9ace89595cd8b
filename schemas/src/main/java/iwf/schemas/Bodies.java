package iwf.schemas;

import java.time.Instant;
import java.util.List;

/** What all the bodies have in common. */
public final class Bodies {
  /** The largest body that is read, in octets. */
  public static final int MAX_SIZE = 1 << 20;

  /** The deepest nesting of elements that is read. */
  public static final int MAX_DEPTH = 32;

  /** The most elements in a body that is read. */
  public static final int MAX_ELEMENTS = 10_000;

  private Bodies() {}

  /** Sets up the bindings, which is slow: call it at start-up, away from the event loops. */
  public static void warmUp() {
    String id = "sip:warm@up.invalid";
    McpttInfo info =
        McpttInfo.builder()
            .set(InfoKey.SESSION_TYPE, "prearranged")
            .set(InfoKey.REQUEST_URI, id)
            .set(InfoKey.NON_ACKNOWLEDGED_USERS, List.of(id))
            .build();
    Affiliation affiliation = Affiliation.ofClient(id).expiring(Instant.EPOCH);
    try {
      McpttInfo.read(info.toBytes());
      AffiliationDocument.read(
          AffiliationDocument.about(id).with(id, List.of(affiliation)).toBytes());
      AffiliationFilter.read(new AffiliationFilter(List.of(id)).toBytes());
      ResourceList.read(ResourceList.of(List.of(id)).toBytes());
      LocationInfo.read(LocationInfo.Report.ofEmergency(Coordinate.ofDegrees(0, 0)).toBytes());
      RegroupDocument.read(new RegroupDocument(true, id, id, List.of(id), List.of()).toBytes());
      FloorRequest.read(new FloorRequest(id, 0, 0, null).toBytes(), null);
      PocSettings.read(new PocSettings(id, PocSettings.AnswerMode.MANUAL, 0).toBytes(), null);
      new ConferenceInfo(id, 0, 1, List.of(id)).toBytes();
    } catch (BodyException e) {
      throw new IllegalStateException("cannot read our own XML", e);
    }
  }
}
