package iwf.sip.mcptt;

import iwf.core.media.FloorOptions;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.Sdp;
import java.util.Map;
import java.util.OptionalInt;
import java.util.StringJoiner;

/** Floor control's options in SDP (TS 24.380 12.1.2, 14). */
final class FloorParameters {
  static final String FORMAT = "MCPTT";

  private static final int MAX_PRIORITY = 255;

  private FloorParameters() {}

  static FloorOptions read(Sdp.Media media) {
    Map<String, String> fmtp = Fmtp.of(media, FORMAT);
    return new FloorOptions(
        fmtp.containsKey("mc_queueing"),
        number(fmtp, "mc_priority", MAX_PRIORITY),
        fmtp.containsKey("mc_implicit_request"),
        fmtp.containsKey("mc_granted"),
        number(fmtp, "mc_ssrc", HeaderValue.MAX_NUMBER),
        number(fmtp, "mc_floor_ssrc", HeaderValue.MAX_NUMBER));
  }

  private static OptionalInt number(Map<String, String> fmtp, String name, long most) {
    long value = HeaderValue.number(fmtp.getOrDefault(name, "")).orElse(-1);
    return value < 0 ? OptionalInt.empty() : OptionalInt.of((int) Math.min(value, most));
  }

  /** Empty if there is nothing to say. */
  static String write(FloorOptions options) {
    StringJoiner out = new StringJoiner(";");
    if (options.queueing()) {
      out.add("mc_queueing");
    }
    options.priority().ifPresent(priority -> out.add("mc_priority=" + priority));
    if (options.granted()) {
      out.add("mc_granted");
    }
    if (options.implicitRequest()) {
      out.add("mc_implicit_request");
    }
    options.speechSsrc().ifPresent(id -> out.add("mc_ssrc=" + Integer.toUnsignedString(id)));
    options.floorSsrc().ifPresent(id -> out.add("mc_floor_ssrc=" + Integer.toUnsignedString(id)));
    return out.toString();
  }

  /** An answer adds nothing that was not offered, but for mc_ssrc (14.3.1). */
  static FloorOptions answering(FloorOptions offer, FloorOptions ours) {
    return new FloorOptions(
        ours.queueing() && offer.queueing(),
        offer.priority().isPresent() ? ours.priority() : OptionalInt.empty(),
        ours.implicitRequest() && offer.implicitRequest(),
        ours.granted() && offer.granted(),
        ours.speechSsrc(),
        offer.floorSsrc().isPresent() ? ours.floorSsrc() : OptionalInt.empty());
  }

  /** Without what belongs to the first talker: a refresh must never ask for the floor again. */
  static FloorOptions lasting(FloorOptions options) {
    return later(options, false);
  }

  /** The same, but for a new request. Only Floor Granted grants that (14.5). */
  static FloorOptions later(FloorOptions options, boolean implicitRequest) {
    return new FloorOptions(
        options.queueing(),
        options.priority(),
        implicitRequest,
        false,
        OptionalInt.empty(),
        options.floorSsrc());
  }
}
