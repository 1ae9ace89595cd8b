package iwf.sip.mcptt;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Report;
import iwf.schemas.FloorRequest;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A talker as an mcptt-floor-request body, and back. The core has Track Info as on the wire. */
final class Talkers {
  /** A floor packet's field has a length of one octet (TS 24.380 8.2.3.13). */
  private static final int MAX_TRACK_INFO = 255;

  private Talkers() {}

  static FloorRequest write(Report.Talking talker) {
    return new FloorRequest(
        talker.user().toString(), talker.ssrc(), talker.priority(), unpack(talker.trackInfo()));
  }

  static Report.Talking read(FloorRequest request) throws Rejection {
    McpttId user =
        McpttId.parse(request.user())
            .orElseThrow(
                () ->
                    Rejection.badBody("floor request: user-id is not a SIP URI with a user part"));
    return new Report.Talking(
        user,
        request.ssrc(),
        request.priority(),
        request.track() == null ? "" : pack(request.track()));
  }

  private static FloorRequest.@Nullable TrackInfo unpack(String hex) {
    byte[] field = HexFormat.of().parseHex(hex);
    int typeLength = field.length < 2 ? 0 : Byte.toUnsignedInt(field[1]);
    int start = referencesStart(typeLength);
    if (field.length < start + Integer.BYTES) {
      return null;
    }
    List<Integer> references = new ArrayList<>();
    for (int at = start; at + Integer.BYTES <= field.length; at += Integer.BYTES) {
      references.add(ByteBuffer.wrap(field).getInt(at));
    }
    return new FloorRequest.TrackInfo(
        field[0] == 1, new String(field, 2, typeLength, UTF_8), references);
  }

  private static String pack(FloorRequest.TrackInfo track) throws Rejection {
    byte[] type = track.participantType().getBytes(UTF_8);
    int start = referencesStart(type.length);
    int length = start + Integer.BYTES * track.references().size();
    if (length > MAX_TRACK_INFO) {
      throw Rejection.badBody("floor request: track-info takes over " + MAX_TRACK_INFO + " octets");
    }
    ByteBuffer field = ByteBuffer.allocate(length);
    field.put((byte) (track.queueing() ? 1 : 0)).put((byte) type.length).put(type).position(start);
    track.references().forEach(field::putInt);
    return HexFormat.of().formatHex(field.array());
  }

  /** The participant type is padded to a multiple of four. */
  private static int referencesStart(int typeLength) {
    return 2 + (typeLength + 3) / 4 * 4;
  }
}
