package iwf.lmr.p25;

import static java.util.Objects.requireNonNull;

import io.netty.util.NetUtil;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.p25.wire.RfssName;
import iwf.lmr.p25.wire.Sdp;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * One P25 system's settings.
 *
 * @param advertise the address that peers are told to send voice to
 * @param rfss our name
 * @param home the RFSS that our talkgroups and units belong to, which may be us
 * @param peers the home or, if that is us, the serving RFSSs
 * @param codec the encoding name that we offer in SDP
 * @param priority the level of our calls and transmissions
 * @param heartbeat the period that we ask for, in seconds
 * @param registerEvery how soon a home that has restarted learns of us, or we miss a serving RFSS
 * @param hangTime how long a call that we set up outlasts its last transmission. Empty leaves the
 *     clearing to the home: one that keeps a call after we have left it does not invite us back,
 *     and its radios go unheard.
 * @param maxTalk how long we, as the home, let one radio talk
 * @param passesEncrypted to and from other P25 systems that do
 */
record IssiSettings(
    InetSocketAddress listen,
    InetAddress advertise,
    RfssName rfss,
    RfssName home,
    Map<RfssName, InetSocketAddress> peers,
    String codec,
    int framesPerPacket,
    int priority,
    int heartbeat,
    Duration registerEvery,
    Optional<Duration> hangTime,
    Duration maxTalk,
    boolean passesEncrypted) {

  private static final Pattern TOKEN = Pattern.compile("[A-Za-z0-9._-]{1,64}");
  private static final Duration SECOND = Duration.ofSeconds(1);

  static IssiSettings read(AdapterSettings settings) {
    InetSocketAddress listen = settings.listenAddress("listen");
    RfssName rfss = name(settings, "rfss", new RfssName(0, 0, 0));
    boolean isHome = settings.word("role", List.of("serving", "home"), "serving").equals("home");
    RfssName home = isHome ? rfss : name(settings, "home", new RfssName(1, 0, 0));
    if (!isHome && rfss.equals(home)) {
      settings.reject("rfss", "it is the same as home", "give the gateway an RFSS name of its own");
    }
    return new IssiSettings(
        listen,
        advertise(settings, listen.getAddress()),
        rfss,
        home,
        isHome ? serving(settings, rfss) : Map.of(home, settings.peerAddress("peer")),
        codec(settings),
        settings.number("frames_per_packet", 1, 3, 1),
        settings.number("priority", 1, 15, 4),
        (int) seconds(settings, "heartbeat", 10, 255).toSeconds(),
        seconds(settings, isHome ? "query_every" : "register_every", 10, 43_200),
        isHome || settings.has("hang_time")
            ? Optional.of(seconds(settings, "hang_time", 30, 86_400))
            : Optional.empty(),
        isHome ? seconds(settings, "max_talk", 180, 65_535) : Duration.ZERO,
        settings.word("encrypted", List.of("refuse", "pass"), "refuse").equals("pass"));
  }

  boolean isHome() {
    return rfss.equals(home);
  }

  /** The address of the home, if that is not us. */
  InetSocketAddress peer() {
    return requireNonNull(peers.get(home));
  }

  private static Map<RfssName, InetSocketAddress> serving(AdapterSettings settings, RfssName ours) {
    Map<RfssName, InetSocketAddress> peers = new LinkedHashMap<>();
    for (AdapterSettings entry : settings.entries("serving")) {
      RfssName name = name(entry, "rfss", new RfssName(1, 0, peers.size()));
      InetSocketAddress address = entry.peerAddress("peer");
      if (name.equals(ours) || peers.containsKey(name)) {
        entry.reject("rfss", "another RFSS is named " + name, "give each a name of its own");
      } else if (peers.containsValue(address)) {
        entry.reject("peer", "another RFSS has this address", "give each a port of its own");
      }
      peers.put(name, address);
    }
    if (peers.isEmpty()) {
      settings.reject(
          "serving",
          "a home needs at least one serving RFSS",
          "list each that may join, like {rfss: f2.001.00001.p25dr, peer: udp://192.0.2.7:5060}");
    }
    return peers;
  }

  private static RfssName name(AdapterSettings settings, String key, RfssName placeholder) {
    String text = settings.text(key);
    return RfssName.parse(text)
        .orElseGet(
            () -> {
              settings.reject(
                  key,
                  "'" + text + "' is not the name of an RFSS",
                  "write its RFSS, system and WACN ids as 2, 3 and 5 hexadecimal digits,"
                      + " like f1.002.00002.p25dr");
              return placeholder;
            });
  }

  private static InetAddress advertise(AdapterSettings settings, InetAddress listen) {
    String remedy = "the IP address at which the other RFSSs reach this machine";
    if (!settings.has("advertise")) {
      if (listen.isAnyLocalAddress()) {
        settings.reject(
            "listen",
            "an RFSS cannot send voice to a wildcard address",
            "listen on, or set advertise to, " + remedy);
      }
      return listen;
    }
    String text = settings.text("advertise");
    InetAddress address = NetUtil.createInetAddressFromIpAddressString(text);
    if (address == null || address.isAnyLocalAddress()) {
      settings.reject("advertise", "'" + text + "' is not one IP address", "write " + remedy);
      return listen;
    }
    return address;
  }

  private static String codec(AdapterSettings settings) {
    String codec = settings.text("codec", Sdp.USUAL_CODEC);
    if (!TOKEN.matcher(codec).matches()) {
      settings.reject(
          "codec",
          "'" + codec + "' is not an encoding name",
          "write the name alone, like " + Sdp.USUAL_CODEC + " or X-TIA-P25-FullRate");
    }
    return codec;
  }

  private static Duration seconds(AdapterSettings settings, String key, int fallback, int max) {
    Duration time = settings.duration(key, Duration.ofSeconds(fallback));
    if (time.compareTo(SECOND) < 0 || time.compareTo(Duration.ofSeconds(max)) > 0) {
      settings.reject(key, "it is out of range", "use a time from 1s to " + max + "s");
    }
    return time;
  }
}
