package iwf.lmr.roip;

import io.netty.util.NetUtil;
import iwf.lmr.api.AdapterSettings;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;

/**
 * One box's settings.
 *
 * @param law what we send, or in a SIP call prefer
 * @param packetSamples in each packet that we send
 * @param leadIn silence before our speech, for the radio to key up
 * @param tail silence after it, which pushes the last word out of the box's jitter buffer
 */
record RoipSettings(
    Link.Opener link, Law law, int packetSamples, Duration leadIn, Duration tail, Keying keying) {
  private static final Pattern SIP_USER = Pattern.compile("[A-Za-z0-9_.!~*+-]{1,64}");

  static RoipSettings read(AdapterSettings settings) {
    String kind = settings.word("link", List.of("unicast", "multicast", "sip"), "unicast");
    Link.Opener link =
        switch (kind) {
          case "multicast" -> multicast(settings);
          case "sip" -> sip(settings);
          default -> unicast(settings);
        };
    boolean aLaw = settings.word("codec", List.of("pcmu", "pcma"), "pcmu").equals("pcma");
    Duration packetTime = time(settings, "packet_time", 20, 10, 100);
    if (packetTime.toMillis() % 10 != 0) {
      settings.reject("packet_time", "it is not a multiple of 10ms", "use 20ms, 30ms or the like");
    }
    // A SIP phone or bridge sends all the time, unless it is told not to.
    String keying =
        settings.word(
            "keying", List.of("packets", "voice"), kind.equals("sip") ? "voice" : "packets");
    return new RoipSettings(
        link,
        aLaw ? Law.PCMA : Law.PCMU,
        (int) packetTime.toMillis() * Law.FRAME / 20,
        time(settings, "lead_in", 0, 0, 1000),
        time(settings, "tail", kind.equals("sip") ? 200 : 0, 0, 1000),
        keying.equals("voice") ? byVoice(settings) : byPackets(settings));
  }

  private static Keying byPackets(AdapterSettings settings) {
    long longest = Keying.LONGEST_PAUSE.toMillis();
    return Keying.byPackets(time(settings, "hang_time", longest, 100, longest));
  }

  private static Keying byVoice(AdapterSettings settings) {
    return Keying.byVoice(
        settings.number("voice_level", -70, -10, -40),
        time(settings, "look_back", 200, 20, 1000),
        time(settings, "hang_time", 700, 100, 5000));
  }

  private static Link.Opener unicast(AdapterSettings settings) {
    InetSocketAddress listen = settings.listenAddress("listen");
    InetSocketAddress peer = peer(settings);
    return (host, audio) -> new UnicastLink(host, audio, listen, peer);
  }

  private static Link.Opener multicast(AdapterSettings settings) {
    InetSocketAddress written = settings.peerAddress("group");
    InetAddress address = NetUtil.createInetAddressFromIpAddressString(written.getHostString());
    if (address == null || !address.isMulticastAddress()) {
      settings.reject(
          "group", "it is not a multicast address", "write it like udp://239.1.2.3:5004");
    }
    InetSocketAddress group = new InetSocketAddress(address, written.getPort());
    InetAddress local = ownAddress(settings, "interface");
    int hops = settings.number("ttl", 1, 255, 1);
    return (host, audio) -> new MulticastLink(host, audio, group, local, hops);
  }

  private static Link.Opener sip(AdapterSettings settings) {
    InetSocketAddress listen = settings.listenAddress("listen");
    InetAddress advertise =
        settings.has("advertise") ? ownAddress(settings, "advertise") : listen.getAddress();
    if (advertise.isAnyLocalAddress()) {
      settings.reject(
          "listen",
          "the box cannot send voice to a wildcard address",
          "listen on, or set advertise to, the IP address at which it reaches this machine");
    }
    var sip =
        new SipLink.Settings(
            listen,
            advertise,
            peer(settings),
            sipUser(settings, "user", "iwf"),
            settings.has("call") ? sipUser(settings, "call", "") : null,
            time(settings, "keep_alive", 10_000, 1000, 3_600_000));
    return (host, audio) -> new SipLink(host, audio, sip);
  }

  private static InetSocketAddress peer(AdapterSettings settings) {
    InetSocketAddress peer = settings.peerAddress("peer");
    InetAddress address = NetUtil.createInetAddressFromIpAddressString(peer.getHostString());
    if (address != null && address.isMulticastAddress()) {
      settings.reject(
          "peer", "it is a multicast address", "set link to multicast, and give it as group");
    }
    return peer;
  }

  private static InetAddress ownAddress(AdapterSettings settings, String key) {
    String text = settings.text(key);
    InetAddress address = NetUtil.createInetAddressFromIpAddressString(text);
    if (address == null || address.isAnyLocalAddress() || address.isMulticastAddress()) {
      settings.reject(
          key,
          "'" + text + "' is not one IP address",
          "write the one at which the box reaches this machine");
      return InetAddress.getLoopbackAddress();
    }
    return address;
  }

  private static String sipUser(AdapterSettings settings, String key, String fallback) {
    String user = settings.text(key, fallback);
    if (!SIP_USER.matcher(user).matches()) {
      settings.reject(
          key,
          "'" + user + "' is not a SIP user name",
          "write only what stands between sip: and @, like radio1");
    }
    return user;
  }

  /** The default and the limits are in milliseconds. */
  private static Duration time(
      AdapterSettings settings, String key, long usual, long min, long max) {
    Duration time = settings.duration(key, Duration.ofMillis(usual));
    if (time.toMillis() < min || time.toMillis() > max) {
      settings.reject(key, "it is out of range", "use " + min + "ms to " + max + "ms");
      return Duration.ofMillis(usual);
    }
    return time;
  }
}
