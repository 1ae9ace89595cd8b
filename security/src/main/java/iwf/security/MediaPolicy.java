package iwf.security;

import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What protects one leg's media, and where it may come from. Signalling settles it, and it holds
 * for as long as the leg lasts.
 *
 * @param speech null for plain RTP
 * @param floor null for plain floor control
 * @param latching media goes to where the far end's packets come from
 * @param hosts besides the SDP's, those whose packets may latch without being authentic
 * @param behindNat we are, so we must send first, and keep the way open
 * @param talkers the domains and identities that its floor control may name, or {@link
 *     LinkPolicy#ANY}
 */
public record MediaPolicy(
    @Nullable Speech speech,
    @Nullable Floor floor,
    boolean latching,
    Set<InetAddress> hosts,
    boolean behindNat,
    Set<String> talkers) {
  public static final MediaPolicy PLAIN =
      new MediaPolicy(null, null, false, Set.of(), false, Set.of(LinkPolicy.ANY));

  /** The key of speech. */
  public sealed interface Speech {}

  /**
   * A group call's.
   *
   * @param gmks any is accepted, and the first is sent with
   * @param sender the identity in our GUK-ID
   */
  public record Group(List<SharedKey> gmks, String sender) implements Speech {
    public Group {
      gmks = List.copyOf(gmks);
    }
  }

  /** A private call's. Its packets are numbered from the start, so it may serve no other leg. */
  public record Private(SharedKey pck, boolean weCalled) implements Speech {}

  /** The SPK or the CSK, and the crypto session that floor control's keys are derived for. */
  public record Floor(SharedKey key, int csId) {}

  public MediaPolicy {
    hosts = Set.copyOf(hosts);
    talkers = Set.copyOf(talkers);
  }

  public boolean mayName(String identity, String domain) {
    return talkers.contains(domain)
        || talkers.contains(identity)
        || talkers.contains(LinkPolicy.ANY);
  }
}
