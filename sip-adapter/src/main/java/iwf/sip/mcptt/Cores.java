package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.NameAddress;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipUri;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The SIP cores that clients reach us through, and what they say of who sent a request. */
final class Cores {
  private final List<Hosts> all;

  Cores(Endpoint endpoint, List<McpttPeer> settings) {
    this.all = settings.stream().map(one -> new Hosts(endpoint, one)).toList();
  }

  List<Hosts> all() {
    return all;
  }

  Optional<Hosts> named(String name) {
    return all.stream().filter(core -> core.settings().name().equals(name)).findFirst();
  }

  /** Cores may share a host. Then the port tells them apart. */
  Optional<Hosts> sender(ServerTransaction transaction) {
    return all.stream()
        .filter(core -> core.sent(transaction.source()))
        .min(Comparator.comparing(core -> !hasPortOf(core, transaction)));
  }

  static boolean hasPortOf(Hosts hosts, ServerTransaction transaction) {
    return hosts.addressOf(transaction.source(), transaction.request().viaPort()).isPresent();
  }

  /**
   * The sender's public user identities. What a client merely prefers counts only if the trusted
   * host is itself the client (RFC 3325 6).
   */
  static List<String> assertedIn(SipRequest request) {
    List<String> asserted = addresses(request, "P-Asserted-Identity");
    if (!asserted.isEmpty() || request.list("Via").size() > 1) {
      return asserted;
    }
    List<String> preferred = addresses(request, "P-Preferred-Identity");
    return preferred.isEmpty() ? addresses(request, "From") : preferred;
  }

  private static List<String> addresses(SipRequest request, String header) {
    List<String> found = new ArrayList<>();
    for (String entry : request.list(header)) {
      try {
        publicId(NameAddress.parse(entry).uri()).ifPresent(found::add);
      } catch (ParseException malformed) {
        return List.of();
      }
    }
    return found;
  }

  /** In one spelling. Empty unless it is a SIP URI with a user, or a telephone number. */
  static Optional<String> publicId(SipUri uri) {
    String text = uri.toString();
    return McpttId.parse(text)
        .map(McpttId::toString)
        .or(() -> Optional.of(text).filter(tel -> tel.matches("(?i)tel:[\\w+.;=()-]{1,200}")));
  }

  /** The host that a request started from, as the first proxy on its way saw it. */
  static String originOf(SipRequest request) {
    List<String> path = request.list("Via");
    if (path.isEmpty()) {
      return "";
    }
    HeaderValue first = HeaderValue.parse(path.get(path.size() - 1));
    String sentBy = first.value().substring(first.value().lastIndexOf(' ') + 1);
    return first
        .parameter("received")
        .orElse(sentBy.replaceFirst(":\\d+$", ""))
        .replaceAll("[\\[\\]]", "")
        .toLowerCase(Locale.ROOT);
  }
}
