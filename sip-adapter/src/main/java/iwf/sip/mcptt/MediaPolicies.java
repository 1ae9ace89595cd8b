package iwf.sip.mcptt;

import iwf.core.directory.GroupType;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.lmr.api.Urgency;
import iwf.security.LinkPolicy;
import iwf.security.MediaPolicy;
import iwf.security.Protection;
import iwf.security.SharedKey;
import java.net.InetAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Settles what protects a leg's media, from its peer's safeguards and the call's keys. */
final class MediaPolicies {
  private static final Logger LOG = LoggerFactory.getLogger(MediaPolicies.class);

  private MediaPolicies() {}

  static boolean protectsSpeech(Peer peer) {
    return peer.safeguards.policy().protects(Protection.SPEECH);
  }

  /**
   * We send under our own GUK-ID, whoever talks. Under the talker's, our packets could share a
   * nonce with the talker's own.
   */
  static MediaPolicy.@Nullable Speech ofGroup(Endpoint endpoint, Peer peer, Invitation invitation)
      throws Rejection {
    if (!protectsSpeech(peer)) {
      return null;
    }
    List<SharedKey> gmks = endpoint.groupKeys.of(invitation);
    if (gmks.isEmpty()) {
      String what =
          invitation.type() == GroupType.ADHOC
              ? "emergencies.adhoc_gmk is not set"
              : "the settings give the group no gmk";
      throw missing(
          peer,
          invitation.indicators(),
          "on " + invitation.group(),
          what,
          new Rejection(488, "no_group_key", "no key for this group"));
    }
    return new MediaPolicy.Group(
        gmks, peer.safeguards.wireName().apply(endpoint.settings.identity()).toString());
  }

  /** Whether floor control needs a key that the link lacks, as when a client has sent no CSK. */
  static void checkFloorKey(Peer peer, Indicators indicators) throws Rejection {
    if (peer.safeguards.policy().protects(Protection.FLOOR) && peer.safeguards.key() == null) {
      throw missing(
          peer,
          indicators,
          "with floor control",
          "the link has no SPK or CSK",
          new Rejection(488, "no_floor_key", "no key for floor control"));
    }
  }

  /** Logs a call that is lost for want of a key, and gives back its refusal. */
  static Rejection missing(
      Peer peer, Indicators indicators, String call, String cause, Rejection refusal) {
    boolean urgent = indicators.declared() != Urgency.NORMAL;
    LOG.atLevel(urgent ? Level.ERROR : Level.WARN)
        .log(
            "Lost {} call {}, for want of a key for {}: {}",
            urgent ? "an URGENT" : "a",
            call,
            peer.settings().name(),
            cause);
    return refusal;
  }

  /** {@code signalling} is the host that the leg's SIP comes from. */
  static MediaPolicy of(
      Endpoint endpoint, Peer peer, MediaPolicy.@Nullable Speech speech, InetAddress signalling) {
    LinkPolicy link = peer.safeguards.policy();
    Set<InetAddress> hosts = new HashSet<>();
    if (link.latching()) {
      hosts.add(signalling);
      peer.settings()
          .addresses()
          .forEach(one -> hosts.addAll(endpoint.names.addresses(one.host())));
      peer.settings().otherHosts().forEach(one -> hosts.addAll(endpoint.names.addresses(one)));
    }
    MediaPolicy.Floor floor =
        link.protects(Protection.FLOOR)
            ? new MediaPolicy.Floor(Objects.requireNonNull(peer.safeguards.key()), link.floorCsId())
            : null;
    return new MediaPolicy(
        speech, floor, link.latching(), hosts, link.advertised() != null, peer.talkers);
  }
}
