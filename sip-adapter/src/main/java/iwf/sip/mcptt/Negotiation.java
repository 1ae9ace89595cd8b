package iwf.sip.mcptt;

import static java.util.stream.Collectors.joining;

import io.netty.util.NetUtil;
import iwf.core.media.FloorOptions;
import iwf.core.media.LocalMedia;
import iwf.core.media.RemoteMedia;
import iwf.core.media.SpeechFormat;
import iwf.security.LinkPolicy;
import iwf.security.MediaPolicy;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Sdp;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Our side of one leg's offers and answers (RFC 3264, TS 29.379 6.1). */
final class Negotiation {
  private final LocalMedia local;
  private final boolean secure;
  private final boolean floorControl;
  private final int sessionId = ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE);
  private @Nullable String keyLine;
  private int version;
  private List<String> lastStreams = List.of();

  /** The addresses are as the far end is to know them. A secure leg's speech is SRTP. */
  Negotiation(LocalMedia local, boolean secure, boolean floorControl) {
    this.local = local;
    this.secure = secure;
    this.floorControl = floorControl;
  }

  static Negotiation of(Endpoint endpoint, Peer peer, LocalMedia local, boolean floorControl) {
    LinkPolicy link = peer.safeguards.policy();
    LocalMedia advertised =
        new LocalMedia(
            endpoint.advertise(link, local.speech()),
            endpoint.advertise(link, local.floor()),
            local.floorOptions());
    return new Negotiation(advertised, MediaPolicies.protectsSpeech(peer), floorControl);
  }

  /** The line stays in later descriptions, where it means that the key stands (RFC 4567 4.1.1). */
  void offerKey(@Nullable String line) {
    keyLine = line;
  }

  BodyPart firstOffer(List<SpeechFormat> formats) {
    List<String> streams = speech(formats, "sendrecv");
    if (floorControl) {
      streams.addAll(floor(local.floorOptions()));
    }
    return describe(streams);
  }

  BodyPart answer(PeerDescription offer) {
    return answer(offer, false);
  }

  /** After the first answer, says whether the offer was taken as a floor request. */
  BodyPart answer(PeerDescription offer, boolean floorRequested) {
    String direction =
        switch (offer.speech().direction()) {
          case "sendonly" -> "recvonly";
          case "recvonly" -> "sendonly";
          default -> offer.speech().direction();
        };
    FloorOptions ours =
        version == 0
            ? local.floorOptions()
            : FloorParameters.later(local.floorOptions(), floorRequested);
    return mirror(offer, direction, FloorParameters.answering(offer.media().floorOptions(), ours));
  }

  /** The session as it stands. We never hold a call, whatever the peer does (RFC 6337 5.3). */
  BodyPart laterOffer(PeerDescription current) {
    return mirror(current, "sendrecv", FloorParameters.lasting(local.floorOptions()));
  }

  /** What the peer's description says once the first talker is settled. */
  static RemoteMedia lasting(RemoteMedia media) {
    return with(media, FloorParameters.lasting(media.floorOptions()));
  }

  static RemoteMedia with(RemoteMedia media, FloorOptions options) {
    return new RemoteMedia(
        media.speech(),
        media.listening(),
        media.sendFormat(),
        media.receiveFormats(),
        media.framesPerPacket(),
        media.floor(),
        options,
        media.policy());
  }

  static RemoteMedia under(@Nullable MediaPolicy policy, RemoteMedia media) {
    return new RemoteMedia(
        media.speech(),
        media.listening(),
        media.sendFormat(),
        media.receiveFormats(),
        media.framesPerPacket(),
        media.floor(),
        media.floorOptions(),
        policy);
  }

  /** Whether the core must be told. A format that the peer merely stops listing is no news. */
  static boolean differs(RemoteMedia before, RemoteMedia after) {
    return !before.speech().equals(after.speech())
        || before.listening() != after.listening()
        || !before.sendFormat().equals(after.sendFormat())
        || !before.receiveFormats().containsAll(after.receiveFormats())
        || before.framesPerPacket() != after.framesPerPacket()
        || !Objects.equals(before.floor(), after.floor())
        || !before.floorOptions().equals(after.floorOptions());
  }

  /** One line for each of the peer's, in its order (RFC 3264 6). */
  private BodyPart mirror(PeerDescription peer, String direction, FloorOptions options) {
    List<Sdp.Media> all = peer.sdp().media();
    List<String> streams = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      Sdp.Media media = all.get(i);
      if (i == all.indexOf(peer.speech())) {
        streams.addAll(speech(List.of(peer.media().sendFormat()), direction));
      } else if (floorControl && peer.floor() != null && i == all.indexOf(peer.floor())) {
        streams.addAll(floor(options));
      } else {
        streams.add("m=" + media.kind() + " 0 " + media.protocol() + " " + media.formats().get(0));
      }
    }
    return describe(streams);
  }

  private List<String> speech(List<SpeechFormat> formats, String direction) {
    String types = formats.stream().map(f -> " " + f.payloadType()).collect(joining());
    List<String> lines = new ArrayList<>();
    lines.add(
        "m=audio " + local.speech().getPort() + " " + PeerDescription.profile(secure) + types);
    lines.add("i=speech");
    lines.addAll(SpeechFormats.write(formats));
    lines.add("a=" + direction);
    if (keyLine != null) {
      lines.add(keyLine);
    }
    return lines;
  }

  private List<String> floor(FloorOptions options) {
    List<String> lines = new ArrayList<>();
    lines.add("m=application " + local.floor().getPort() + " udp " + FloorParameters.FORMAT);
    if (!connection(local.floor()).equals(connection(local.speech()))) {
      lines.add("c=" + connection(local.floor()));
    }
    String parameters = FloorParameters.write(options);
    if (!parameters.isEmpty()) {
      lines.add("a=fmtp:" + FloorParameters.FORMAT + " " + parameters);
    }
    return lines;
  }

  /** The version rises only when the description changes (RFC 3264 8). */
  private BodyPart describe(List<String> streams) {
    if (!streams.equals(lastStreams)) {
      lastStreams = streams;
      version++;
    }
    String connection = connection(local.speech());
    List<String> lines = new ArrayList<>();
    lines.add("v=0");
    lines.add("o=- " + sessionId + " " + version + " " + connection);
    lines.addAll(List.of("s=-", "c=" + connection, "t=0 0"));
    lines.addAll(streams);
    return BodyPart.text(Sdp.MIME_TYPE, String.join("\r\n", lines) + "\r\n");
  }

  private static String connection(InetSocketAddress socket) {
    InetAddress host = socket.getAddress();
    return (host instanceof Inet6Address ? "IN IP6 " : "IN IP4 ") + NetUtil.toAddressString(host);
  }
}
