package iwf.sip.mcptt;

import static iwf.core.media.SpeechFormat.ALL_MODES;
import static java.util.stream.Collectors.joining;

import iwf.core.media.SpeechFormat;
import iwf.lmr.api.Codec;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.Sdp;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Speech formats in SDP: AMR-WB (RFC 4867 8) and G.711 (RFC 3551 6). */
final class SpeechFormats {
  private static final int MODES = 9;
  private static final int MAX_FRAMES_PER_PACKET = 12;
  private static final int FRAME_MILLIS = 20;
  private static final SpeechFormat PCMU = new SpeechFormat(0, Codec.PCMU, false, ALL_MODES);
  private static final SpeechFormat PCMA = new SpeechFormat(8, Codec.PCMA, false, ALL_MODES);

  private SpeechFormats() {}

  /** The format that we offer for a name in the settings. */
  static SpeechFormat named(String name) {
    return switch (name) {
      case "amr-wb" -> new SpeechFormat(96, Codec.AMR_WB, false, ALL_MODES);
      case "amr-wb-octet-aligned" -> new SpeechFormat(97, Codec.AMR_WB, true, ALL_MODES);
      case "pcmu" -> PCMU;
      case "pcma" -> PCMA;
      default -> throw new IllegalArgumentException("unknown codec: " + name);
    };
  }

  /**
   * The formats of a stream that we can use, in its order.
   *
   * @param offered gives meaning to a payload type that an answer lists with no rtpmap
   */
  static List<SpeechFormat> read(Sdp.Media media, List<SpeechFormat> offered) {
    List<SpeechFormat> usable = new ArrayList<>();
    for (String format : media.formats()) {
      long type = HeaderValue.number(format).orElse(-1);
      if (type >= 0 && type <= 127) {
        read(media, (int) type, offered).ifPresent(usable::add);
      }
    }
    return usable;
  }

  private static Optional<SpeechFormat> read(Sdp.Media media, int type, List<SpeechFormat> ours) {
    String rtpmap = media.value("a=rtpmap:" + type + " ").orElse(null);
    Map<String, String> fmtp = Fmtp.of(media, Integer.toString(type));
    if (rtpmap == null) {
      List<SpeechFormat> implied = new ArrayList<>(ours);
      implied.addAll(List.of(PCMU, PCMA));
      return implied.stream()
          .filter(format -> format.payloadType() == type)
          .findFirst()
          .flatMap(f -> isAmrWb(f) && !fmtp.isEmpty() ? amrWb(type, fmtp) : Optional.of(f));
    }
    return switch (rtpmap.toUpperCase(Locale.ROOT)) {
      case "AMR-WB/16000", "AMR-WB/16000/1" -> amrWb(type, fmtp);
      case "PCMU/8000", "PCMU/8000/1" ->
          Optional.of(new SpeechFormat(type, Codec.PCMU, false, ALL_MODES));
      case "PCMA/8000", "PCMA/8000/1" ->
          Optional.of(new SpeechFormat(type, Codec.PCMA, false, ALL_MODES));
      default -> Optional.empty();
    };
  }

  private static Optional<SpeechFormat> amrWb(int type, Map<String, String> fmtp) {
    int modes = fmtp.containsKey("mode-set") ? 0 : ALL_MODES;
    for (String text : fmtp.getOrDefault("mode-set", "").split(",", -1)) {
      long mode = HeaderValue.number(text.strip()).orElse(MODES);
      modes |= mode < MODES ? 1 << (int) mode : 0;
    }
    boolean plain =
        !isOn(fmtp, "crc") && !isOn(fmtp, "robust-sorting") && !isOn(fmtp, "interleaving");
    return plain && modes != 0
        ? Optional.of(new SpeechFormat(type, Codec.AMR_WB, isOn(fmtp, "octet-align"), modes))
        : Optional.empty();
  }

  private static boolean isOn(Map<String, String> fmtp, String name) {
    return !fmtp.getOrDefault(name, "0").equals("0");
  }

  static boolean isAmrWb(SpeechFormat format) {
    return format.codec().equals(Codec.AMR_WB);
  }

  /** What ptime asks for, within maxptime. */
  static int framesPerPacket(Sdp.Media media) {
    long frames =
        Math.min(frames(media, "a=ptime:", 1), frames(media, "a=maxptime:", MAX_FRAMES_PER_PACKET));
    return (int) Math.max(1, Math.min(frames, MAX_FRAMES_PER_PACKET));
  }

  private static long frames(Sdp.Media media, String prefix, int otherwise) {
    String millis = media.value(prefix).orElse("").split("\\.", 2)[0];
    return HeaderValue.number(millis).orElse((long) otherwise * FRAME_MILLIS) / FRAME_MILLIS;
  }

  /** The attribute lines for these formats. */
  static List<String> write(List<SpeechFormat> formats) {
    List<String> lines = new ArrayList<>();
    for (SpeechFormat format : formats) {
      Codec codec = format.codec();
      String name = codec.name() + "/" + codec.sampleRate();
      lines.add("a=rtpmap:" + format.payloadType() + " " + name + (isAmrWb(format) ? "/1" : ""));
      if (isAmrWb(format)) {
        lines.add("a=fmtp:" + format.payloadType() + " " + amrWbParameters(format));
      }
    }
    lines.add("a=ptime:" + FRAME_MILLIS);
    lines.add("a=maxptime:" + MAX_FRAMES_PER_PACKET * FRAME_MILLIS);
    return lines;
  }

  private static String amrWbParameters(SpeechFormat format) {
    String modes =
        IntStream.range(0, MODES)
            .filter(mode -> (format.modeSet() >> mode & 1) != 0)
            .mapToObj(Integer::toString)
            .collect(joining(","));
    return (format.octetAligned() ? "octet-align=1;" : "")
        + (format.modeSet() == ALL_MODES ? "" : "mode-set=" + modes + ";")
        + "mode-change-capability=2";
  }
}
