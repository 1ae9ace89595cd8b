package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.lmr.api.Location;
import iwf.schemas.AffiliationDocument;
import iwf.schemas.AffiliationFilter;
import iwf.schemas.BodyException;
import iwf.schemas.Coordinate;
import iwf.schemas.FloorRequest;
import iwf.schemas.InfoKey;
import iwf.schemas.LocationInfo;
import iwf.schemas.McpttInfo;
import iwf.schemas.PocSettings;
import iwf.schemas.RegroupDocument;
import iwf.schemas.ResourceList;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.Sdp;
import iwf.sip.stack.SipMessage;
import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The bodies of a message that we know. Each is read when asked for; the rest are ignored. */
final class Contents {
  static final String UNDECRYPTABLE = "140 unable to decrypt XML content";
  private static final McpttId NOBODY = McpttId.of("sip:unknown@unknown.invalid");

  /**
   * Each layer asks for the same body in turn. Kept with its message instead, what was read would
   * last as long as the call.
   */
  private static final ThreadLocal<Contents> LATEST = new ThreadLocal<>();

  private final BodyPart whole;
  private final List<BodyPart> parts;
  private @Nullable McpttInfo info;

  private Contents(BodyPart whole, List<BodyPart> parts) {
    this.whole = whole;
    this.parts = List.copyOf(parts);
  }

  static Contents of(SipMessage message) throws Rejection {
    if (!message.list("Content-Encoding").stream().allMatch("identity"::equalsIgnoreCase)) {
      throw new Rejection(415, "bad_body", "").with("Accept-Encoding", "identity");
    }
    BodyPart whole = message.wholeBody();
    Contents latest = LATEST.get();
    if (latest != null
        && latest.whole.content() == whole.content()
        && latest.whole.contentType().equals(whole.contentType())) {
      return latest;
    }
    try {
      latest = new Contents(whole, message.parts());
      LATEST.set(latest);
      return latest;
    } catch (ParseException e) {
      throw Rejection.badBody(String.valueOf(e.getMessage()));
    }
  }

  List<BodyPart> parts() {
    return parts;
  }

  /** The same parts, with another mcptt-info. */
  List<BodyPart> with(McpttInfo info) {
    BodyPart next = part(info);
    return parts.stream().map(part -> part.is(McpttInfo.MIME_TYPE) ? next : part).toList();
  }

  Optional<Sdp> sdp() throws Rejection {
    Optional<BodyPart> part = part(Sdp.MIME_TYPE);
    return part.isEmpty() ? Optional.empty() : Optional.of(sdp(part.get().text()));
  }

  static Sdp sdp(String text) throws Rejection {
    try {
      return Sdp.parse(text);
    } catch (ParseException e) {
      throw Rejection.badBody(String.valueOf(e.getMessage()));
    }
  }

  /** One that says nothing, if the message has none. */
  McpttInfo info() throws Rejection {
    if (info == null) {
      info = readInfo();
    }
    return info;
  }

  private McpttInfo readInfo() throws Rejection {
    BodyPart part = part(McpttInfo.MIME_TYPE).orElse(null);
    if (part == null) {
      return McpttInfo.builder().build();
    }
    try {
      return McpttInfo.read(part.content(), charset(part));
    } catch (BodyException e) {
      throw Rejection.badBody("mcptt-info", e);
    }
  }

  Optional<AffiliationDocument> affiliations() throws Rejection {
    return read(AffiliationDocument.MIME_TYPE, "PIDF", AffiliationDocument::read);
  }

  /** The point in a location report. No emergency is refused because that cannot be read. */
  Optional<Location> location() {
    try {
      return locationInfo().orElse(null) instanceof LocationInfo.Report report
          ? location(report)
          : Optional.empty();
    } catch (Rejection unreadable) {
      return Optional.empty();
    }
  }

  static Optional<Location> location(LocationInfo.Report report) {
    return Optional.ofNullable(report.coordinate())
        .map(point -> Location.of(point.latitude(), point.longitude()));
  }

  Optional<LocationInfo> locationInfo() throws Rejection {
    return read(LocationInfo.MIME_TYPE, "location-info", LocationInfo::read);
  }

  Optional<RegroupDocument> regroup() throws Rejection {
    return read(RegroupDocument.MIME_TYPE, "mcptt-regroup", RegroupDocument::read);
  }

  Optional<PocSettings> pocSettings() throws Rejection {
    return read(PocSettings.MIME_TYPE, "poc-settings", PocSettings::read);
  }

  boolean has(String mimeType) {
    return part(mimeType).isPresent();
  }

  Optional<FloorRequest> floorRequest() throws Rejection {
    return read(FloorRequest.MIME_TYPE, "floor request", FloorRequest::read);
  }

  boolean hasResourceList() {
    return has(ResourceList.MIME_TYPE);
  }

  /** The entries of the resource list, as they were written. */
  Optional<List<String>> resources() throws Rejection {
    BodyPart part = part(ResourceList.MIME_TYPE).orElse(null);
    if (part == null) {
      return Optional.empty();
    }
    try {
      ResourceList list = ResourceList.read(part.content(), charset(part));
      if (list.isEncrypted()) {
        throw encrypted();
      }
      return Optional.of(list.uris());
    } catch (BodyException e) {
      throw Rejection.badBody("resource-lists", e);
    }
  }

  /** The length of a list decides things, so an entry that is no MCPTT ID keeps its place. */
  static List<McpttId> identities(List<String> entries) {
    return entries.stream().map(entry -> McpttId.parse(entry).orElse(NOBODY)).toList();
  }

  /** An identity in mcptt-info; empty if the element is absent. */
  static Optional<McpttId> identity(McpttInfo info, InfoKey<String> key) throws Rejection {
    if (info.isEncrypted(key)) {
      throw encrypted();
    }
    Optional<String> text = info.get(key);
    Optional<McpttId> id = text.flatMap(McpttId::parse);
    if (text.isPresent() && id.isEmpty()) {
      throw Rejection.badBody("mcptt-info: " + key + " is not a SIP URI with a user part");
    }
    return id;
  }

  static Rejection encrypted() {
    return new Rejection(403, "encrypted", UNDECRYPTABLE);
  }

  static Rejection missing(InfoKey<String> key) {
    return Rejection.badBody("mcptt-info: " + key + " is missing");
  }

  static BodyPart part(McpttInfo info) {
    return new BodyPart(McpttInfo.MIME_TYPE, info.toBytes());
  }

  static BodyPart part(AffiliationDocument document) {
    return new BodyPart(AffiliationDocument.MIME_TYPE, document.toBytes());
  }

  static BodyPart part(AffiliationFilter filter) {
    return new BodyPart(AffiliationFilter.MIME_TYPE, filter.toBytes());
  }

  static BodyPart part(FloorRequest request) {
    return new BodyPart(FloorRequest.MIME_TYPE, request.toBytes());
  }

  static BodyPart part(ResourceList list) {
    return new BodyPart(ResourceList.MIME_TYPE, list.toBytes());
  }

  /** The location that goes with an alert or an emergency call. */
  static BodyPart part(Location location) {
    return part(LocationInfo.Report.ofEmergency(coordinate(location)));
  }

  static Coordinate coordinate(Location location) {
    return Coordinate.ofDegrees(location.latitude(), location.longitude());
  }

  static BodyPart part(LocationInfo info) {
    return new BodyPart(LocationInfo.MIME_TYPE, info.toBytes());
  }

  static BodyPart part(RegroupDocument document) {
    return new BodyPart(RegroupDocument.MIME_TYPE, document.toBytes());
  }

  private interface Reader<T> {
    T read(byte[] body, @Nullable String charset) throws BodyException;
  }

  private <T> Optional<T> read(String type, String name, Reader<T> reader) throws Rejection {
    BodyPart part = part(type).orElse(null);
    try {
      return part == null
          ? Optional.empty()
          : Optional.of(reader.read(part.content(), charset(part)));
    } catch (BodyException e) {
      throw Rejection.badBody(name, e);
    }
  }

  Optional<BodyPart> part(String type) {
    return parts.stream().filter(part -> part.is(type) && part.content().length > 0).findFirst();
  }

  static @Nullable String charset(BodyPart part) {
    return HeaderValue.parse(part.contentType()).parameter("charset").orElse(null);
  }
}
