package iwf.sip.stack;

import gov.nist.javax.sip.parser.URLParser;
import io.netty.util.NetUtil;
import iwf.sip.stack.SipAddress.Transport;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.text.ParseException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import javax.sip.address.SipURI;
import javax.sip.address.URI;
import org.jspecify.annotations.Nullable;

/** A URI from a message. One of another scheme than sip or sips has no user, host or parameter. */
public final class SipUri {
  static final int DEFAULT_PORT = 5060;

  private final URI uri;
  private final @Nullable SipURI sip;

  SipUri(URI uri) {
    this.uri = uri;
    this.sip = uri instanceof SipURI parsed ? parsed : null;
  }

  public static SipUri parse(String text) throws ParseException {
    return Grammar.parse("URI", () -> new SipUri(new URLParser(Grammar.line(text)).parse()));
  }

  URI jain() {
    return uri;
  }

  public boolean isSip() {
    return sip != null;
  }

  /** With its escapes; empty if there is none. */
  public String user() {
    return sip == null ? "" : Objects.requireNonNullElse(sip.getUser(), "");
  }

  public String host() {
    return sip == null ? "" : Objects.requireNonNullElse(sip.getHost(), "");
  }

  /** A flag's value is empty. */
  public Optional<String> parameter(String name) {
    return Optional.ofNullable(sip == null ? null : sip.getParameter(name));
  }

  /**
   * Where the URI points, if its host is an IP address.
   *
   * @param unnamed the transport, if the URI names none
   */
  public Optional<Hop> literalHop(Transport unnamed) {
    InetAddress host = NetUtil.createInetAddressFromIpAddressString(host());
    if (sip == null || host == null || sip.getPort() > 0xFFFF) {
      return Optional.empty();
    }
    Transport transport =
        sip.isSecure()
            ? Transport.TLS
            : parameter("transport").map(SipUri::transport).orElse(unnamed);
    int port = sip.getPort() > 0 ? sip.getPort() : transport.usualPort();
    return Optional.of(new Hop(transport, new InetSocketAddress(host, port)));
  }

  private static Transport transport(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "udp" -> Transport.UDP;
      case "tls" -> Transport.TLS;
      default -> Transport.TCP;
    };
  }

  @Override
  public String toString() {
    return uri.toString();
  }
}
