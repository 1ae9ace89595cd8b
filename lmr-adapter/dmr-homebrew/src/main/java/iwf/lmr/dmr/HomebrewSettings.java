package iwf.lmr.dmr;

import iwf.lmr.api.AdapterSettings;
import iwf.lmr.dmr.wire.Route;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One DMR system's keys.
 *
 * @param account null if the gateway is the master
 * @param slots of the talkgroups that are not on {@code slot}
 */
record HomebrewSettings(
    InetSocketAddress listen,
    String password,
    @Nullable Account account,
    int colour,
    int slot,
    Map<Integer, Integer> slots,
    boolean sendsAlias,
    Duration privateHangTime) {

  /** Who the gateway is to a master. */
  record Account(
      InetSocketAddress master, int id, String callsign, String options, Duration pingInterval) {}

  static HomebrewSettings read(AdapterSettings keys) {
    boolean master = keys.word("role", List.of("peer", "master"), "peer").equals("master");
    return new HomebrewSettings(
        keys.listenAddress("listen"),
        keys.secret("password"),
        master ? null : account(keys),
        keys.number("color_code", 0, 15, 1),
        keys.number("slot", 1, 2, 2),
        slots(keys),
        keys.flag("talker_alias", true),
        keys.duration("private_hang_time", Duration.ofSeconds(15)));
  }

  int slotOf(int talkgroup) {
    return slots.getOrDefault(talkgroup, slot);
  }

  private static Account account(AdapterSettings keys) {
    String callsign = keys.text("callsign");
    if (!callsign.matches("[!-~]{1,8}")) {
      keys.reject(
          "callsign",
          "a callsign has 1 to 8 ASCII characters, and no space",
          "use the one that the master knows");
    }
    return new Account(
        keys.peerAddress("peer"),
        keys.number("id", 1, Integer.MAX_VALUE),
        callsign,
        keys.text("options", ""),
        keys.duration("ping_interval", Duration.ofSeconds(5)));
  }

  private static Map<Integer, Integer> slots(AdapterSettings keys) {
    Map<Integer, Integer> slots = new HashMap<>();
    for (AdapterSettings entry : keys.entries("slots")) {
      int talkgroup = entry.number("talkgroup", 1, Route.MAX_ID);
      if (slots.put(talkgroup, entry.number("slot", 1, 2)) != null) {
        entry.reject(
            "talkgroup", "talkgroup " + talkgroup + " has a slot already", "keep one of them");
      }
    }
    return Map.copyOf(slots);
  }

  /** Without the password. */
  @Override
  public String toString() {
    return "dmr-homebrew at " + listen;
  }
}
