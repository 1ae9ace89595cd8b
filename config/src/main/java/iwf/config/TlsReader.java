package iwf.config;

import iwf.config.Settings.Address;
import iwf.security.Tls;
import iwf.security.TlsMaterial;
import iwf.security.TlsMaterial.BadFileException;
import iwf.security.TlsMaterial.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The files under a {@code tls} key, and what a peer's keys say of TLS. */
final class TlsReader {
  static final String SCHEME = "tls";

  private TlsReader() {}

  /** Empty if the section is absent or faulty. */
  static Optional<TlsMaterial> read(Value tls, Secrets secrets) {
    return read(tls, secrets, true);
  }

  /** The same, for a server that asks for no certificates, and so has no {@code trust}. */
  static Optional<TlsMaterial> readOwn(Value tls, Secrets secrets) {
    return read(tls, secrets, false);
  }

  private static Optional<TlsMaterial> read(Value tls, Secrets secrets, boolean mutual) {
    if (!tls.isPresent()) {
      return Optional.empty();
    }
    Section keys = tls.section();
    Value certificate = keys.require("certificate", "gateway.pem");
    Value key = keys.require("private_key", "gateway.key");
    Value trust = mutual ? keys.require("trust", "ca.pem") : certificate;
    keys.finish();
    if (key.text().filter(text -> text.contains("-----")).isPresent()) {
      key.fault(key.path() + " holds PEM text", "put the key in a file, and give its path");
    }
    List<Path> paths =
        List.of(certificate, key, trust).stream().flatMap(v -> secrets.path(v).stream()).toList();
    if (paths.size() < 3) {
      return Optional.empty();
    }
    try {
      TlsMaterial material = TlsMaterial.read(new Files(paths.get(0), paths.get(1), paths.get(2)));
      warnOfDates(certificate, material);
      return Optional.of(material);
    } catch (BadFileException e) {
      String is = String.valueOf(e.getMessage());
      return switch (e.part) {
        case CERTIFICATE -> certificate.refuse(is, "give our certificate, then its issuers'");
        case PRIVATE_KEY -> key.refuse(is, "give the certificate's key, with no pass phrase");
        case TRUST -> trust.refuse(is, "give the certificates of our peers' issuers");
      };
    }
  }

  /** Not a fault: the radios, and peers that do not use TLS, must go on. */
  private static void warnOfDates(Value certificate, TlsMaterial material) {
    Instant now = Instant.now();
    Optional<String> lapse = material.lapse(now);
    if (lapse.isPresent()) {
      certificate.warn(certificate + " " + lapse.get(), "renew it: peers will refuse it");
    } else if (material.expiry().isBefore(now.plus(Tls.NOTICE))) {
      certificate.warn(
          certificate + " expires at " + material.expiry(), "renew it; that needs no restart");
    }
  }

  static void checkListening(Value tls, List<Address> listen) {
    if (anyIn(listen) && !tls.isPresent()) {
      tls.fault(
          "a tls:// address in sip.listen needs sip.tls",
          "add tls: {certificate: gateway.pem, private_key: gateway.key, trust: ca.pem}");
    } else if (!anyIn(listen) && tls.isPresent()) {
      tls.warn("sip.tls has no effect", "add a tls:// address to sip.listen");
    }
  }

  /** An operator who has named TLS must never get less without being told. */
  static void checkPeer(Value value, List<Address> addresses, Value name) {
    if (anyIn(addresses) && !addresses.stream().allMatch(one -> one.scheme().equals(SCHEME))) {
      value.fault(
          value.path() + " mixes tls:// with addresses in clear", "use tls:// for all or for none");
    } else if (name.isPresent() && !addresses.isEmpty() && !anyIn(addresses)) {
      name.fault(name.path() + " needs TLS", "use tls:// in " + value.path() + ", or remove it");
    }
  }

  private static boolean anyIn(List<Address> addresses) {
    return addresses.stream().anyMatch(one -> one.scheme().equals(SCHEME));
  }
}
