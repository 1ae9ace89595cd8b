package iwf.lmr.p25.wire;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The name of a radio subsystem, such as {@code f1.002.00002.p25dr}. It is not in the DNS. */
public record RfssName(int rfss, int system, int wacn) {
  private static final Pattern NAME =
      Pattern.compile(
          "(\\p{XDigit}{2})\\.(\\p{XDigit}{3})\\.(\\p{XDigit}{5})\\.p25dr",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern GROUP = Pattern.compile("\\p{XDigit}{12}");

  private static final String GROUP_USER = ";user=TIA-P25-SG";

  public static Optional<RfssName> parse(String text) {
    Matcher name = NAME.matcher(text);
    return name.matches()
        ? Optional.of(new RfssName(hex(name.group(1)), hex(name.group(2)), hex(name.group(3))))
        : Optional.empty();
  }

  /** The user part of the SIP URI of a talkgroup of this RFSS's system. */
  public String groupId(int talkgroup) {
    return "%05x%03x%04x".formatted(wacn, system, talkgroup);
  }

  /** A talkgroup's SIP URI, as From, To and most Request-URIs have it. */
  public String groupUri(int talkgroup) {
    return "sip:" + groupId(talkgroup) + "@p25dr" + GROUP_USER;
  }

  /** The SIP URI of a talkgroup at one RFSS, as a Contact has it. */
  public String groupUri(int talkgroup, RfssName at) {
    return "sip:" + groupId(talkgroup) + "@" + at + GROUP_USER;
  }

  /** The reverse of {@link #groupId}. It is empty for a radio, or a group of another system. */
  public OptionalInt talkgroupOf(String groupId) {
    if (!GROUP.matcher(groupId).matches()) {
      return OptionalInt.empty();
    }
    int talkgroup = hex(groupId.substring(8));
    return groupId(talkgroup).equalsIgnoreCase(groupId)
        ? OptionalInt.of(talkgroup)
        : OptionalInt.empty();
  }

  @Override
  public String toString() {
    return "%02x.%03x.%05x.p25dr".formatted(rfss, system, wacn);
  }

  private static int hex(String digits) {
    return Integer.parseInt(digits, 16);
  }
}
