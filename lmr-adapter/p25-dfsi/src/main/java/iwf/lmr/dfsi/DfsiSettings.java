package iwf.lmr.dfsi;

import iwf.lmr.api.AdapterSettings;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One station's settings.
 *
 * @param nac the network access code that our transmissions carry
 * @param heartbeat the period of both sides' heartbeats
 */
record DfsiSettings(InetSocketAddress listen, InetSocketAddress peer, int nac, Duration heartbeat) {
  private static final Pattern NAC = Pattern.compile("(?:0x|\\$)?(\\p{XDigit}{3})");

  static DfsiSettings read(AdapterSettings settings) {
    return new DfsiSettings(
        settings.listenAddress("listen"),
        settings.peerAddress("peer"),
        nac(settings),
        heartbeat(settings));
  }

  private static int nac(AdapterSettings settings) {
    String text = settings.text("nac", "293");
    Matcher digits = NAC.matcher(text);
    if (!digits.matches()) {
      settings.reject(
          "nac",
          "'" + text + "' is not a network access code",
          "write three hexadecimal digits, like 293");
      return 0;
    }
    return Integer.parseInt(digits.group(1), 16);
  }

  private static Duration heartbeat(AdapterSettings settings) {
    Duration period = settings.duration("heartbeat", Duration.ofSeconds(5));
    if (period.toNanosPart() != 0 || period.toSeconds() > 255) {
      settings.reject(
          "heartbeat", "the DFSI cannot state this period", "use whole seconds, from 1s to 255s");
    }
    return period;
  }
}
