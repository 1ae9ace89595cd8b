package iwf.config;

import iwf.security.LinkPolicy;
import iwf.security.Protection;
import iwf.security.SharedKey;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys that say how an MCPTT system, or our clients, are trusted and reached. */
final class LinkReader {
  private static final String ALL = "all";
  private static final String NONE = "none";

  private final Secrets secrets;

  LinkReader(Secrets secrets) {
    this.secrets = secrets;
  }

  /** Of a peer server, which shares an SPK with us if it needs a key. */
  LinkPolicy ofPeer(Section keys) {
    Value spk = keys.get("spk");
    Section spkKeys = spk.section();
    SharedKey key = spk.isEmpty() ? null : sharedKey(spkKeys, "30000001").orElse(null);
    int csId = spkKeys.get("floor_cs_id").number(0, 255).orElse(LinkPolicy.USUAL_FLOOR_CS_ID);
    spkKeys.finish();
    LinkPolicy policy = read(keys, key, csId, asserts(keys.get("asserts")));
    if (policy.needsLinkKey() && spk.isEmpty()) {
      spk.fault(
          keys.get("protect").path() + " needs a key",
          "add spk: {id: 30000001, key_file: spk.txt}");
    }
    return policy;
  }

  /** Between clients and their server, where each client makes a CSK. */
  LinkPolicy ofClients(Section keys, Set<String> asserts) {
    return read(keys, null, LinkPolicy.USUAL_FLOOR_CS_ID, asserts);
  }

  private static LinkPolicy read(
      Section keys, @Nullable SharedKey spk, int csId, Set<String> asserts) {
    return new LinkPolicy(
        protections(keys.get("protect")),
        spk,
        csId,
        asserts,
        tlsName(keys.get("tls_name")).orElse(null),
        advertised(keys.get("advertise")).orElse(null),
        keys.get("latching").flag().orElse(false));
  }

  /** A certificate's wildcard stands only for itself (RFC 5922 7.2), so it may be named here. */
  private static Optional<String> tlsName(Value value) {
    return value
        .lowerCase()
        .flatMap(
            name ->
                name.startsWith("*.")
                    ? Addresses.host(value, name.substring(2)).map(domain -> name)
                    : Addresses.host(value, name));
  }

  private static Set<Protection> protections(Value value) {
    List<String> words = new ArrayList<>(List.of(ALL, NONE));
    Stream.of(Protection.values()).map(LinkReader::word).forEach(words::add);
    List<String> chosen = value.list().stream().flatMap(one -> one.oneOf(words).stream()).toList();
    if (chosen.contains(NONE) && chosen.size() > 1) {
      value.fault(value.path() + " has none beside other words", "keep one or the other");
    }
    return Stream.of(Protection.values())
        .filter(one -> chosen.contains(ALL) || chosen.contains(word(one)))
        .collect(Collectors.toSet());
  }

  private static String word(Protection protection) {
    return protection.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static Set<String> asserts(Value value) {
    return value.list().stream()
        .flatMap(one -> Addresses.domain(one).stream())
        .collect(Collectors.toSet());
  }

  private static Optional<InetAddress> advertised(Value value) {
    return value
        .lowerCase()
        .flatMap(
            text ->
                Addresses.ip(text)
                    .filter(ip -> !ip.isAnyLocalAddress() && !ip.isMulticastAddress())
                    .or(
                        () ->
                            value.refuse(
                                "is not an IP address that peers can send to",
                                "give this gateway's public address, like 203.0.113.5")));
  }

  /** Reads {@code id}, {@code key} and {@code rand}. */
  Optional<SharedKey> sharedKey(Section keys, String exampleId) {
    Value idValue = keys.require("id", exampleId);
    Optional<byte[]> id = idValue.text().flatMap(text -> hex(idValue, text, Integer.BYTES));
    Optional<byte[]> key =
        secrets
            .require(keys, "key")
            .flatMap(secret -> hex(Secrets.source(keys, "key"), secret.reveal(), SharedKey.OCTETS));
    Value randValue = keys.get("rand");
    byte[] rand =
        randValue
            .text()
            .flatMap(text -> hex(randValue, text, SharedKey.OCTETS))
            .orElse(new byte[0]);
    return id.flatMap(
        number -> key.map(octets -> new SharedKey(ByteBuffer.wrap(number).getInt(), octets, rand)));
  }

  /** The fault does not quote the text, which may be a key with one digit wrong. */
  static Optional<byte[]> hex(Value value, String text, int octets) {
    String digits = text.replaceAll("(?i)^0x|[\\s:]", "");
    if (digits.matches("\\p{XDigit}{" + 2 * octets + "}")) {
      return Optional.of(HexFormat.of().parseHex(digits));
    }
    value.fault(
        value.path() + " does not give " + 2 * octets + " hexadecimal digits",
        "give exactly that many");
    return Optional.empty();
  }
}
