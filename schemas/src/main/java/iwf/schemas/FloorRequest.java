package iwf.schemas;

import iwf.schemas.bound.floor.ObjectFactory;
import iwf.schemas.bound.floor.Request;
import iwf.schemas.bound.floor.Track;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** An mcptt-floor-request body (TS 24.379 F.5): who has a non-controlling function's floor. */
public record FloorRequest(String user, int ssrc, int priority, @Nullable TrackInfo track) {
  public static final String MIME_TYPE = "application/vnd.3gpp.mcptt-floor-request+xml";

  private static final int MAX_PRIORITY = 255;
  private static final int NORMAL_CALL = 0x8000;
  private static final Binding<Request> BINDING =
      new Binding<>(
          new QName("urn:3gpp:ns:mcpttFloorRequest:1.0", "mcptt-floor-request"),
          Request.class,
          Map.of(),
          ObjectFactory.class);

  /** The way back to the talker (TS 24.380 8.2.3.13). */
  public record TrackInfo(boolean queueing, String participantType, List<Integer> references) {}

  /** Reads a body whose Content-Type may have had a {@code charset} parameter. */
  public static FloorRequest read(byte[] body, @Nullable String charset) throws BodyException {
    Request request = BINDING.bind(BINDING.parse(XmlText.decode(body, charset)));
    if (request.getUserId() == null) {
      throw new BodyException("<user-id> is missing");
    }
    int priority = request.getFloorPriority() == null ? 0 : request.getFloorPriority();
    return new FloorRequest(
        request.getUserId().strip(),
        request.getSsrc() == null ? 0 : request.getSsrc().intValue(),
        Math.max(0, Math.min(priority, MAX_PRIORITY)),
        request.getTrackInfo() == null ? null : read(request.getTrackInfo()));
  }

  private static TrackInfo read(Track track) {
    return new TrackInfo(
        track.getQueueingCapability() == 1,
        Objects.requireNonNullElse(track.getParticipantType(), "").strip(),
        track.getFloorParticipantReference().stream()
            .filter(Objects::nonNull)
            .map(Long::intValue)
            .toList());
  }

  /** In UTF-8. */
  public byte[] toBytes() {
    Request request = new Request();
    request.setFloorType("general");
    request.setSsrc(Integer.toUnsignedLong(ssrc));
    request.setFloorPriority((short) priority);
    request.setUserId(XmlText.legal(user));
    if (track != null) {
      Track bound = new Track();
      bound.setQueueingCapability((byte) (track.queueing() ? 1 : 0));
      bound.setParticipantType(XmlText.legal(track.participantType()));
      track
          .references()
          .forEach(one -> bound.getFloorParticipantReference().add(Integer.toUnsignedLong(one)));
      request.setTrackInfo(bound);
    }
    request.setFloorIndicator(NORMAL_CALL);
    return BINDING.write(request);
  }
}
