package iwf.lmr.p25.wire;

import io.netty.util.NetUtil;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.SipMessage;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One side's description of a call: where it takes RTP, and under what name. */
public record Sdp(InetSocketAddress address, int payloadType, String codec) {
  public static final int USUAL_PAYLOAD_TYPE = 100;
  public static final String USUAL_CODEC = "X-TIA-P25-IMBE";

  private static final String MEDIA_TYPE = "application/sdp";
  private static final List<String> FULL_RATE = List.of(USUAL_CODEC, "X-TIA-P25-FullRate");
  private static final Pattern AUDIO = line("m=audio +(\\d{1,5}) +RTP/AVP +(\\d[\\d ]*)");
  private static final Pattern ANY_MEDIA = line("m=");
  private static final Pattern CONNECTION = line("c=IN +IP[46] +([^\\s/]+)");

  /** The same as {@link #read}, for the body of a SIP message, whether it is multipart or not. */
  public static Optional<Sdp> of(SipMessage message, String codec, InetAddress sender) {
    return text(message).flatMap(text -> read(text, codec, sender));
  }

  /** Whether a message holds a description at all, usable or not. */
  public static boolean isIn(SipMessage message) {
    return text(message).isPresent();
  }

  /**
   * Finds the full-rate stream in a description.
   *
   * @param codec a name for it, besides the known ones
   * @param sender stands in for a host name, since an RFSS's is not in the DNS
   * @return empty if there is none
   */
  static Optional<Sdp> read(String text, String codec, InetAddress sender) {
    Matcher audio = AUDIO.matcher(text);
    Matcher media = ANY_MEDIA.matcher(text);
    if (!audio.find() || !media.find()) {
      return Optional.empty();
    }
    String session = text.substring(0, media.start());
    String stream =
        text.substring(audio.end(), media.find(audio.end()) ? media.start() : text.length());
    Matcher connection = CONNECTION.matcher(stream + "\n" + session);
    int port = Integer.parseInt(audio.group(1));
    if (!connection.find() || port > 0xFFFF) {
      return Optional.empty();
    }
    InetAddress literal = NetUtil.createInetAddressFromIpAddressString(connection.group(1));
    var address = new InetSocketAddress(literal == null ? sender : literal, port);

    for (String format : audio.group(2).trim().split(" +", -1)) {
      String name = encodingName(stream, format);
      boolean fullRate =
          name.equalsIgnoreCase(codec) || FULL_RATE.stream().anyMatch(name::equalsIgnoreCase);
      if (fullRate && format.length() <= 3 && Integer.parseInt(format) <= 127) {
        return Optional.of(new Sdp(address, Integer.parseInt(format), name));
      }
    }
    return Optional.empty();
  }

  /** An RFSS that has no RTP port yet gives port 0, and a real one in a later re-INVITE. */
  public boolean isActive() {
    return address.getPort() != 0 && !address.getAddress().isAnyLocalAddress();
  }

  /** The description, for a group call. */
  public BodyPart toBody() {
    return toBody("TIA-P25-Groupcall");
  }

  BodyPart toUnitCallBody() {
    return toBody("TIA-P25-U2UCall");
  }

  /** Its origin is made of the port, so it changes only with the stream. */
  private BodyPart toBody(String session) {
    InetAddress host = address.getAddress();
    String at = (host instanceof Inet6Address ? "IP6 " : "IP4 ") + NetUtil.toAddressString(host);
    return BodyPart.text(
        MEDIA_TYPE,
        String.join(
            "\r\n",
            "v=0",
            "o=- " + address.getPort() + " " + payloadType + " IN " + at,
            "s=" + session,
            "c=IN " + at,
            "t=0 0",
            "m=audio " + address.getPort() + " RTP/AVP " + payloadType,
            "a=rtpmap:" + payloadType + " " + codec + "/8000",
            ""));
  }

  /** Some peers send a body with no Content-Type. */
  private static Optional<String> text(SipMessage message) {
    try {
      return message.parts().stream()
          .filter(part -> part.is(MEDIA_TYPE) || part.text().startsWith("v=0"))
          .map(BodyPart::text)
          .findFirst();
    } catch (ParseException e) {
      return Optional.empty();
    }
  }

  private static String encodingName(String stream, String format) {
    Matcher map = line("a=rtpmap: *" + format + " +([^\\s/]+)").matcher(stream);
    if (map.find()) {
      return map.group(1);
    }
    return format.equals(String.valueOf(USUAL_PAYLOAD_TYPE)) ? USUAL_CODEC : "";
  }

  private static Pattern line(String start) {
    return Pattern.compile("^" + start, Pattern.MULTILINE | Pattern.CASE_INSENSITIVE);
  }
}
