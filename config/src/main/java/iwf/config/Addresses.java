package iwf.config;

import iwf.config.Settings.Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads hosts and addresses by their spelling alone: no name is ever looked up. */
final class Addresses {
  static final List<String> UDP = List.of("udp");
  static final List<String> SIP = List.of("udp", "tcp", TlsReader.SCHEME);
  static final int MAX_PORT = 65535;

  private static final Pattern URL =
      Pattern.compile("([a-z]++)://(\\[[^\\]]*+]|[^:/\\[\\]]++):([0-9]{1,9})/?");
  private static final Pattern IPV4 =
      Pattern.compile("([0-9]{1,3})\\.([0-9]{1,3})\\.([0-9]{1,3})\\.([0-9]{1,3})");
  private static final Pattern IPV6 = Pattern.compile("[0-9a-f]*+:[0-9a-f:.]++");

  /** The last label is not a number, or a mistyped IPv4 address would pass for a name. */
  private static final Pattern NAME =
      Pattern.compile("(?=.{1,253}$)(?:\\w[\\w-]{0,62}+\\.)*(?![0-9]+\\.?$)\\w[\\w-]{0,62}+\\.?");

  private Addresses() {}

  /** {@code scheme://host:port} of somebody else. */
  static Optional<Address> peer(Value value, List<String> schemes) {
    return url(value, schemes)
        .flatMap(
            url ->
                host(value, url.host()).map(host -> new Address(url.scheme(), host, url.port())));
  }

  /** {@code scheme://address:port} of ours. */
  static Optional<Address> local(Value value, List<String> schemes) {
    return url(value, schemes)
        .flatMap(
            url ->
                localIp(value, url.host())
                    .map(ip -> new Address(url.scheme(), ip.getHostAddress(), url.port())));
  }

  /** For what {@link #local} has read. */
  static InetSocketAddress socket(Address local) {
    return new InetSocketAddress(ip(local.host()).orElseThrow(), local.port());
  }

  static Optional<InetAddress> localIp(Value value, String host) {
    return ip(host.equals("localhost") ? "127.0.0.1" : host)
        .filter(ip -> !ip.isMulticastAddress())
        .or(
            () ->
                value.refuse(
                    "does not give an IP address to listen on",
                    "use one of this machine's, such as 127.0.0.1"));
  }

  /** A name or an IP address of somebody else. */
  static Optional<String> host(Value value, String host) {
    Optional<InetAddress> ip = ip(host);
    if (ip.isPresent()) {
      return ip.get().isAnyLocalAddress()
          ? value.refuse(
              "is the wildcard address, which is nobody's", "give the peer's own address")
          : Optional.of(ip.get().getHostAddress());
    }
    return NAME.matcher(host).matches()
        ? Optional.of(host)
        : value.refuse(
            "does not give a host name or an IP address",
            "write the host like 192.0.2.1 or host.example.com");
  }

  /** What follows the @ of an identity. */
  static Optional<String> domain(Value value) {
    return value
        .lowerCase()
        .flatMap(
            text ->
                NAME.matcher(text).matches() || IPV4.matcher(text).matches()
                    ? Optional.of(text)
                    : value.refuse(
                        "is not a domain",
                        "write it like example.org, in ASCII, with no sip: and no port"));
  }

  private static Optional<Address> url(Value value, List<String> schemes) {
    return value
        .lowerCase()
        .flatMap(
            text -> {
              Matcher url = URL.matcher(text);
              String remedy = "write " + String.join("://host:port or ", schemes) + "://host:port";
              if (!url.matches()) {
                return value.refuse("is not an address with a scheme, a host and a port", remedy);
              } else if (!schemes.contains(url.group(1))) {
                return value.refuse("has a scheme that cannot be used here", remedy);
              }
              int port = Integer.parseInt(url.group(3));
              return port < 1 || port > MAX_PORT
                  ? value.refuse("has a port out of range", "use one from 1 to " + MAX_PORT)
                  : Optional.of(new Address(url.group(1), url.group(2), port));
            });
  }

  /** Empty unless the host, which is in lower case, is an IP address. */
  static Optional<InetAddress> ip(String host) {
    try {
      Matcher dotted = IPV4.matcher(host);
      if (dotted.matches()) {
        byte[] octets = new byte[4];
        for (int i = 0; i < octets.length; i++) {
          int octet = Integer.parseInt(dotted.group(i + 1));
          if (octet > 255) {
            return Optional.empty();
          }
          octets[i] = (byte) octet;
        }
        return Optional.of(InetAddress.getByAddress(octets));
      }
      String bare =
          host.startsWith("[") && host.endsWith("]") ? host.substring(1, host.length() - 1) : host;
      // In brackets, the JDK takes it for a literal or refuses it.
      return IPV6.matcher(bare).matches()
          ? Optional.of(InetAddress.getAllByName("[" + bare + "]")[0])
          : Optional.empty();
    } catch (UnknownHostException notALiteral) {
      return Optional.empty();
    }
  }
}
