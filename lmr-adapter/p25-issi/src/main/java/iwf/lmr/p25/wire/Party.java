package iwf.lmr.p25.wire;

import iwf.sip.stack.NameAddress;
import java.util.Optional;
import java.util.regex.Pattern;

/** A talkgroup or a unit. Its SIP name also holds the WACN and system of its home. */
public record Party(boolean isUnit, int id) {
  private static final Pattern USER = Pattern.compile("\\p{XDigit}{12}(\\p{XDigit}{2})?");
  private static final int NETWORK_DIGITS = 8;
  private static final int GROUP_DIGITS = 4;

  public static Party talkgroup(int id) {
    return new Party(false, id);
  }

  public static Party unit(int id) {
    return new Party(true, id);
  }

  /** Whom an address names. It is empty for a party of another system. */
  public static Optional<Party> of(NameAddress address, RfssName home) {
    String user = address.uri().user();
    if (!USER.matcher(user).matches()) {
      return Optional.empty();
    }
    String id = user.substring(NETWORK_DIGITS);
    return Optional.of(new Party(id.length() > GROUP_DIGITS, Integer.parseInt(id, 16)))
        .filter(party -> party.user(home).equalsIgnoreCase(user));
  }

  /** Whether an address says that it is a unit's, of whatever system. */
  public static boolean isUnit(NameAddress address) {
    return address.uri().parameter("user").orElse("").equalsIgnoreCase("TIA-P25-SU");
  }

  /** As {@link #of}, for a unit alone. */
  public static Optional<Integer> unitOf(NameAddress address, RfssName home) {
    return of(address, home).filter(Party::isUnit).map(Party::id);
  }

  /** The user part of its URI. */
  public String user(RfssName home) {
    return (isUnit ? "%05x%03x%06x" : "%05x%03x%04x").formatted(home.wacn(), home.system(), id);
  }

  /** As From, To and most Request-URIs have it. */
  public String uri(RfssName home) {
    return uri(home, "p25dr");
  }

  /** The value of a Contact that places it at one RFSS. */
  public String contact(RfssName home, RfssName at) {
    return "<" + uriAt(home, at) + ">";
  }

  /** The URI in such a Contact. */
  public String uriAt(RfssName home, RfssName at) {
    return uri(home, at.toString());
  }

  @Override
  public String toString() {
    return (isUnit ? "unit " : "talkgroup ") + id;
  }

  private String uri(RfssName home, String host) {
    return "sip:" + user(home) + "@" + host + ";user=TIA-P25-" + (isUnit ? "SU" : "SG");
  }
}
