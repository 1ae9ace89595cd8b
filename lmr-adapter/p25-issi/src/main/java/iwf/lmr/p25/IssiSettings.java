package iwf.lmr.p25;

import io.netty.util.NetUtil;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.p25.wire.RfssName;
import iwf.lmr.p25.wire.Sdp;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * One P25 system's settings.
 *
 * @param advertise the address that the home is told to send voice to
 * @param rfss our name
 * @param home the RFSS that our talkgroups and units belong to
 * @param codec the encoding name that we offer in SDP
 * @param priority the level of our calls and transmissions
 * @param heartbeat the period that we ask for, in seconds
 * @param registerEvery how soon a home that has restarted learns of us again
 * @param hangTime how long a call that we set up outlasts its last transmission. Empty leaves the
 *     clearing to the home: one that keeps a call after we have left it does not invite us back,
 *     and its radios go unheard.
 * @param passesEncrypted to and from other P25 systems that do
 */
record IssiSettings(
    InetSocketAddress listen,
    InetAddress advertise,
    RfssName rfss,
    RfssName home,
    InetSocketAddress peer,
    String codec,
    int framesPerPacket,
    int priority,
    int heartbeat,
    Duration registerEvery,
    Optional<Duration> hangTime,
    boolean passesEncrypted) {

  private static final Pattern TOKEN = Pattern.compile("[A-Za-z0-9._-]{1,64}");
  private static final Duration SECOND = Duration.ofSeconds(1);

  static IssiSettings read(AdapterSettings settings) {
    InetSocketAddress listen = settings.listenAddress("listen");
    RfssName rfss = name(settings, "rfss", new RfssName(0, 0, 0));
    RfssName home = name(settings, "home", new RfssName(1, 0, 0));
    if (rfss.equals(home)) {
      settings.reject("rfss", "it is the same as home", "give the gateway an RFSS name of its own");
    }
    return new IssiSettings(
        listen,
        advertise(settings, listen.getAddress()),
        rfss,
        home,
        settings.peerAddress("peer"),
        codec(settings),
        settings.number("frames_per_packet", 1, 3, 1),
        settings.number("priority", 1, 15, 4),
        (int) seconds(settings, "heartbeat", 10, 255).toSeconds(),
        seconds(settings, "register_every", 10, 43_200),
        settings.has("hang_time")
            ? Optional.of(seconds(settings, "hang_time", 30, 86_400))
            : Optional.empty(),
        settings.word("encrypted", List.of("refuse", "pass"), "refuse").equals("pass"));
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
    String remedy = "the IP address at which the home RFSS reaches this machine";
    if (!settings.has("advertise")) {
      if (listen.isAnyLocalAddress()) {
        settings.reject(
            "listen",
            "the home RFSS cannot send voice to a wildcard address",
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
