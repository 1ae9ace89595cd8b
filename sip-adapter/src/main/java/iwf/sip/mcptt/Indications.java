package iwf.sip.mcptt;

import iwf.core.signalling.Change;
import iwf.core.signalling.Indicators;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The core's indicators as mcptt-info (TS 24.379 F.1.3), and back. */
final class Indications {
  private Indications() {}

  /** An ad hoc group's calls have indicators of their own. */
  static McpttInfo.Builder write(Indicators indicators, boolean adhoc, McpttInfo.Builder info) {
    set(info, adhoc ? InfoKey.ADHOC_EMERGENCY : InfoKey.EMERGENCY, indicators.emergency());
    set(info, adhoc ? InfoKey.ADHOC_ALERT : InfoKey.ALERT, indicators.alert());
    set(info, InfoKey.IMMINENT_PERIL, indicators.imminentPeril());
    if (indicators.originatedBy() != null) {
      info.set(InfoKey.ORIGINATED_BY, indicators.originatedBy().toString());
    }
    return info;
  }

  private static void set(McpttInfo.Builder info, InfoKey<Boolean> key, @Nullable Boolean value) {
    if (value != null) {
      info.set(key, value);
    }
  }

  /** What mcptt-info says, in either set of names. */
  static Indicators read(McpttInfo info) throws Rejection {
    Indicators flags =
        Indicators.NONE
            .withEmergency(flag(info, InfoKey.EMERGENCY, InfoKey.ADHOC_EMERGENCY))
            .withAlert(flag(info, InfoKey.ALERT, InfoKey.ADHOC_ALERT))
            .withImminentPeril(flag(info, InfoKey.IMMINENT_PERIL, InfoKey.IMMINENT_PERIL));
    // To pass over an <originated-by> that we cannot read would cancel the wrong user's alert.
    return flags.cancelsAlert()
        ? flags.withOriginatedBy(Contents.identity(info, InfoKey.ORIGINATED_BY).orElse(null))
        : flags;
  }

  /** What an INVITE says, with its location and priority. */
  static Indicators read(SipRequest invite, Contents contents, McpttInfo info, Peer peer)
      throws Rejection {
    return read(info)
        .withLocation(contents.location().orElse(null))
        .withPriority(peer.settings().priorities().in(invite).orElse(null));
  }

  /** What a re-INVITE asks for; null if it has no indicator. */
  static @Nullable Change change(
      SipRequest invite, Contents contents, @Nullable PeerDescription offer, Peer peer)
      throws Rejection {
    McpttInfo info = contents.info();
    Indicators indicators = read(invite, contents, info, peer);
    return indicators.isEmpty() ? null : change(info, indicators, offer);
  }

  static Change change(McpttInfo info, Indicators indicators, @Nullable PeerDescription offer)
      throws Rejection {
    return new Change(
        Contents.identity(info, InfoKey.CALLING_USER_ID).orElse(null),
        indicators,
        offer != null && offer.media().floorOptions().implicitRequest());
  }

  /** Where the two names disagree, true wins. */
  private static @Nullable Boolean flag(
      McpttInfo info, InfoKey<Boolean> plain, InfoKey<Boolean> adhoc) throws Rejection {
    if (info.isEncrypted(plain) || info.isEncrypted(adhoc)) {
      throw Contents.encrypted();
    }
    return Stream.concat(info.get(plain).stream(), info.get(adhoc).stream())
        .reduce(Boolean::logicalOr)
        .orElse(null);
  }

  /** Whether a refusal is a 403 that contradicts what we asked for (6.3.3.1.14). */
  static boolean areDenied(Indicators asked, SipResponse refusal) {
    if (refusal.status() != 403 || asked.isEmpty()) {
      return false;
    }
    try {
      Indicators standing = read(Contents.of(refusal).info());
      return contradict(asked, standing) || (asked.cancelsAlert() && standing.raisesAlert());
    } catch (Rejection unreadable) {
      // It is a refusal all the same.
      return false;
    }
  }

  /** Whether one declares an urgency that the other cancels. */
  static boolean contradict(Indicators one, Indicators other) {
    return differ(one.emergency(), other.emergency())
        || differ(one.imminentPeril(), other.imminentPeril());
  }

  private static boolean differ(@Nullable Boolean one, @Nullable Boolean other) {
    return one != null && other != null && !one.equals(other);
  }
}
