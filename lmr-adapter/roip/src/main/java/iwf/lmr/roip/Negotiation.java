package iwf.lmr.roip;

import io.netty.util.NetUtil;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Sdp;
import iwf.sip.stack.SipMessage;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;

/** One call's offers and answers (RFC 3264), for a single stream of G.711. */
final class Negotiation {
  /**
   * The box's side.
   *
   * @param stream the one that we use, among those of the whole
   */
  record Remote(Sdp whole, Sdp.Media stream, InetSocketAddress address, Law law) {
    boolean listens() {
      return !address.getAddress().isAnyLocalAddress()
          && List.of("sendrecv", "recvonly").contains(stream.direction());
    }
  }

  private final InetSocketAddress local;
  private final List<Law> laws;
  private final int packetMillis;
  private final int session = ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE);
  private int version;
  private List<String> media = List.of();

  Negotiation(InetSocketAddress local, RoipSettings settings) {
    this.local = local;
    this.laws = List.of(settings.law(), settings.law() == Law.PCMU ? Law.PCMA : Law.PCMU);
    this.packetMillis = settings.packetSamples() * 20 / Law.FRAME;
  }

  /**
   * Empty if the message describes no stream that we can use.
   *
   * @param box stands in for a host name, which is not looked up
   */
  Optional<Remote> read(SipMessage message, InetAddress box) {
    try {
      for (BodyPart part : message.parts()) {
        if (part.is(Sdp.MIME_TYPE)) {
          Sdp sdp = Sdp.parse(part.text());
          return sdp.media().stream().flatMap(one -> read(sdp, one, box).stream()).findFirst();
        }
      }
      return Optional.empty();
    } catch (ParseException e) {
      return Optional.empty();
    }
  }

  private Optional<Remote> read(Sdp sdp, Sdp.Media stream, InetAddress box) {
    if (!stream.kind().equals("audio")
        || !stream.protocol().equals("RTP/AVP")
        || stream.port() == 0) {
      return Optional.empty();
    }
    InetAddress host = stream.host().map(NetUtil::createInetAddressFromIpAddressString).orElse(box);
    var address = new InetSocketAddress(host, stream.port());
    return laws.stream()
        .filter(law -> stream.formats().contains(String.valueOf(law.payloadType)))
        .findFirst()
        .map(law -> new Remote(sdp, stream, address, law));
  }

  /** Both laws at first; later, what we said last. */
  BodyPart offer() {
    return describe(media.isEmpty() ? stream(laws, "sendrecv") : media);
  }

  BodyPart answer(Remote offer) {
    String direction =
        switch (offer.stream().direction()) {
          case "sendonly" -> "recvonly";
          case "recvonly" -> "sendonly";
          default -> offer.stream().direction();
        };
    List<String> lines = new ArrayList<>();
    int used = offer.whole().media().indexOf(offer.stream());
    for (int i = 0; i < offer.whole().media().size(); i++) {
      Sdp.Media other = offer.whole().media().get(i);
      lines.addAll(
          i == used
              ? stream(List.of(offer.law()), direction)
              : List.of(
                  "m=%s 0 %s %s"
                      .formatted(other.kind(), other.protocol(), other.formats().get(0))));
    }
    return describe(lines);
  }

  private List<String> stream(List<Law> offered, String direction) {
    List<String> lines = new ArrayList<>();
    String types = offered.stream().map(law -> " " + law.payloadType).collect(Collectors.joining());
    lines.add("m=audio " + local.getPort() + " RTP/AVP" + types);
    offered.forEach(law -> lines.add("a=rtpmap:" + law.payloadType + " " + law.name() + "/8000"));
    lines.add("a=ptime:" + packetMillis);
    lines.add("a=" + direction);
    return lines;
  }

  private BodyPart describe(List<String> streams) {
    if (!streams.equals(media)) {
      media = streams;
      version++;
    }
    InetAddress host = local.getAddress();
    String at =
        (host instanceof Inet6Address ? "IN IP6 " : "IN IP4 ") + NetUtil.toAddressString(host);
    List<String> lines =
        new ArrayList<>(
            List.of("v=0", "o=- " + session + " " + version + " " + at, "s=-", "c=" + at, "t=0 0"));
    lines.addAll(streams);
    return BodyPart.text(Sdp.MIME_TYPE, String.join("\r\n", lines) + "\r\n");
  }
}
