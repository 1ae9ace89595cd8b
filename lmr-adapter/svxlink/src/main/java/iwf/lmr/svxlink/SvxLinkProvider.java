package iwf.lmr.svxlink;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.api.RadioAdapter;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;

/** A node of a SvxLink reflector. Its keys: peer, callsign, password, nodes. */
public final class SvxLinkProvider implements AdapterProvider {
  /** With the digest, the longest that fits the 64 octets that a reflector reads before a login. */
  private static final int MAX_CALLSIGN = 38;

  @Override
  public String name() {
    return "svxlink";
  }

  @Override
  public int apiVersion() {
    return API_VERSION;
  }

  @Override
  public RadioAdapter create(AdapterSettings settings) {
    InetSocketAddress reflector = settings.tcpPeerAddress("peer");
    Account account = new Account(callsign(settings), settings.secret("password"));
    Map<String, Integer> units = new HashMap<>();
    for (AdapterSettings node : settings.entries("nodes")) {
      if (units.put(callsign(node), node.number("unit", 1, Integer.MAX_VALUE)) != null) {
        node.reject("callsign", "this node has a unit id already", "keep one of them");
      }
    }
    return new SvxLinkAdapter(reflector, account, Map.copyOf(units));
  }

  private static String callsign(AdapterSettings settings) {
    String callsign = settings.text("callsign");
    if (!callsign.matches("[!-~]{1," + MAX_CALLSIGN + "}")) {
      settings.reject(
          "callsign",
          "a callsign has 1 to " + MAX_CALLSIGN + " ASCII characters, and no space",
          "write it as the reflector's [USERS] does");
    }
    return callsign;
  }
}
