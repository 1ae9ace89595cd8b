package iwf.sip.mcptt;

import iwf.security.LinkPolicy;
import iwf.sip.stack.SipAddress;
import iwf.sip.stack.SipAddress.Transport;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An MCPTT system that we peer with.
 *
 * @param addresses the first that answers is used
 * @param controlling the SIP URI of its controlling function
 * @param participating the SIP URI of its participating function
 * @param otherHosts names or addresses that may also send to us
 * @param codecs what we offer, in order: {@code amr-wb} (bandwidth-efficient), {@code
 *     amr-wb-octet-aligned}, {@code pcmu}, {@code pcma}. We accept any of the four.
 */
public record McpttPeer(
    String name,
    List<SipAddress> addresses,
    String domain,
    String controlling,
    String participating,
    List<String> otherHosts,
    Duration probeInterval,
    Duration sessionExpires,
    List<String> codecs,
    ResourcePriorities priorities,
    LinkPolicy policy,
    @Nullable UeSettings gatewayUe) {
  /** One that knows us as a server. */
  public McpttPeer(
      String name,
      List<SipAddress> addresses,
      String domain,
      String controlling,
      String participating,
      List<String> otherHosts,
      Duration probeInterval,
      Duration sessionExpires,
      List<String> codecs,
      ResourcePriorities priorities,
      LinkPolicy policy) {
    this(
        name,
        addresses,
        domain,
        controlling,
        participating,
        otherHosts,
        probeInterval,
        sessionExpires,
        codecs,
        priorities,
        policy,
        null);
  }

  public McpttPeer {
    addresses = List.copyOf(addresses);
    otherHosts = List.copyOf(otherHosts);
    codecs = List.copyOf(codecs);
    if (addresses.isEmpty() || codecs.isEmpty()) {
      throw new IllegalArgumentException(name + " needs an address and a codec");
    }
    if (probeInterval.toMillis() <= 0 || sessionExpires.toSeconds() <= 0) {
      throw new IllegalArgumentException(name + " needs positive probe and session intervals");
    }
    if (addresses.stream().map(one -> one.transport() == Transport.TLS).distinct().count() > 1) {
      throw new IllegalArgumentException(name + " needs TLS at all its addresses, or at none");
    }
    codecs.forEach(SpeechFormats::named);
  }
}
