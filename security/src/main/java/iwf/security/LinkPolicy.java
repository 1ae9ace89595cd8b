package iwf.security;

import java.net.InetAddress;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How far one MCPTT system, or our clients, are trusted, and how they reach us.
 *
 * @param spk null unless the far end is a server that shares a key with us
 * @param floorCsId the crypto session that floor control's keys are derived for (TS 33.180 E.1.3)
 * @param asserts the domains besides its own whose identities it may assert; {@link #ANY} for all
 * @param tlsName the name that its certificate must have; null for the host of its address
 * @param advertised our address as it sees it, where NAT changes that
 * @param latching media goes to where its packets come from, rather than where its SDP says
 */
public record LinkPolicy(
    Set<Protection> protections,
    @Nullable SharedKey spk,
    int floorCsId,
    Set<String> asserts,
    @Nullable String tlsName,
    @Nullable InetAddress advertised,
    boolean latching) {
  public static final String ANY = "any";
  public static final int USUAL_FLOOR_CS_ID = 6;
  public static final LinkPolicy PLAIN =
      new LinkPolicy(Set.of(), null, USUAL_FLOOR_CS_ID, Set.of(), null, null, false);

  public LinkPolicy {
    protections = Set.copyOf(protections);
    asserts = Set.copyOf(asserts);
  }

  public boolean protects(Protection what) {
    return protections.contains(what);
  }

  public boolean needsLinkKey() {
    return protections.stream().anyMatch(Protection::usesLinkKey);
  }
}
