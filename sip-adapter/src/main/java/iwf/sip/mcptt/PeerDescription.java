package iwf.sip.mcptt;

import iwf.core.media.FloorOptions;
import iwf.core.media.RemoteMedia;
import iwf.core.media.SpeechFormat;
import iwf.sip.stack.Sdp;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A peer's offer or answer, with the streams that we take from it. */
record PeerDescription(Sdp sdp, Sdp.Media speech, Sdp.@Nullable Media floor, RemoteMedia media) {
  /**
   * What a description is read against.
   *
   * @param ours the formats that we have said we receive
   * @param standIn the host to keep when the peer holds the call with 0.0.0.0
   * @param secure whether speech must be SRTP; if not, it must not be
   */
  record Context(HostNames names, List<SpeechFormat> ours, InetAddress standIn, boolean secure) {}

  static String profile(boolean secure) {
    return secure ? "RTP/SAVP" : "RTP/AVP";
  }

  /** We choose from an offer, AMR-WB first. */
  static PeerDescription offer(Sdp sdp, Context context) throws Rejection {
    Sdp.Media speech = speech(sdp, List.of(), context.secure());
    List<SpeechFormat> formats = SpeechFormats.read(speech, List.of());
    SpeechFormat chosen =
        formats.stream().filter(SpeechFormats::isAmrWb).findFirst().orElse(formats.get(0));
    return of(sdp, speech, chosen, formats, context);
  }

  /** The peer has chosen, and we follow even where it strays from our offer. */
  static PeerDescription answer(Sdp sdp, Context context) throws Rejection {
    Sdp.Media speech = speech(sdp, context.ours(), context.secure());
    List<SpeechFormat> formats = SpeechFormats.read(speech, context.ours());
    return of(sdp, speech, formats.get(0), formats, context);
  }

  private static Sdp.Media speech(Sdp sdp, List<SpeechFormat> offered, boolean secure)
      throws Rejection {
    if (has(sdp, profile(!secure)) && !has(sdp, profile(secure))) {
      throw secure
          ? new Rejection(488, "clear_media", "speech on this link must be protected, as RTP/SAVP")
          : Rejection.unusableMedia("speech on this link is not set to be protected: use RTP/AVP");
    }
    return sdp.media().stream()
        .filter(media -> isLive(media, "audio", profile(secure)))
        .filter(media -> !SpeechFormats.read(media, offered).isEmpty())
        .min(Comparator.comparing(media -> !media.lines().contains("i=speech")))
        .orElseThrow(
            () ->
                Rejection.unusableMedia(
                    "no " + profile(secure) + " audio in AMR-WB, PCMU or PCMA"));
  }

  private static boolean has(Sdp sdp, String profile) {
    return sdp.media().stream().anyMatch(media -> isLive(media, "audio", profile));
  }

  private static boolean isLive(Sdp.Media media, String kind, String protocol) {
    return media.port() != 0
        && media.kind().equalsIgnoreCase(kind)
        && media.protocol().equalsIgnoreCase(protocol);
  }

  private static PeerDescription of(
      Sdp sdp, Sdp.Media speech, SpeechFormat send, List<SpeechFormat> formats, Context context)
      throws Rejection {
    Sdp.Media floor =
        sdp.media().stream()
            .filter(media -> isLive(media, "application", "udp"))
            .filter(media -> media.formats().get(0).equalsIgnoreCase(FloorParameters.FORMAT))
            .findFirst()
            .orElse(null);
    RemoteMedia media =
        new RemoteMedia(
            address(speech, context),
            !host(speech, context).isAnyLocalAddress() && speech.direction().contains("recv"),
            send,
            Stream.concat(formats.stream(), context.ours().stream()).distinct().toList(),
            SpeechFormats.framesPerPacket(speech),
            floor == null ? null : address(floor, context),
            floor == null ? FloorOptions.NONE : FloorParameters.read(floor));
    return new PeerDescription(sdp, speech, floor, media);
  }

  private static InetSocketAddress address(Sdp.Media media, Context context) throws Rejection {
    InetAddress host = host(media, context);
    return new InetSocketAddress(host.isAnyLocalAddress() ? context.standIn() : host, media.port());
  }

  private static InetAddress host(Sdp.Media media, Context context) throws Rejection {
    String host = media.host().orElseThrow(() -> Rejection.badBody("SDP: no c= line"));
    return context.names().addresses(host).stream()
        .filter(address -> !address.isMulticastAddress())
        .findFirst()
        .orElseThrow(
            () -> Rejection.unusableMedia("not a unicast address or a configured host: " + host));
  }
}
