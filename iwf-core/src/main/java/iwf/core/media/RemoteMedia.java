package iwf.core.media;

import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The far half of a leg's offer and answer.
 *
 * @param listening false while the peer holds the call, or only sends
 * @param sendFormat what we send
 * @param receiveFormats all that the peer may send; the first with a payload type counts
 * @param framesPerPacket how many 20 ms frames we put in a packet, 1 to 12
 * @param floor null if the leg has no floor control
 * @param policy what signalling has to tell the media of keys and NAT, which is none of the core's
 *     business; null for nothing
 */
public record RemoteMedia(
    InetSocketAddress speech,
    boolean listening,
    SpeechFormat sendFormat,
    List<SpeechFormat> receiveFormats,
    int framesPerPacket,
    @Nullable InetSocketAddress floor,
    FloorOptions floorOptions,
    @Nullable Object policy) {
  /** In clear, and with no NAT. */
  public RemoteMedia(
      InetSocketAddress speech,
      boolean listening,
      SpeechFormat sendFormat,
      List<SpeechFormat> receiveFormats,
      int framesPerPacket,
      @Nullable InetSocketAddress floor,
      FloorOptions floorOptions) {
    this(speech, listening, sendFormat, receiveFormats, framesPerPacket, floor, floorOptions, null);
  }
}
