package iwf.security;

import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1String;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.GeneralName;

/** What a certificate says. */
final class Certificates {
  /** One with a user names a person, not a domain (RFC 5922 7.1). */
  private static final Pattern SIP_DOMAIN = Pattern.compile("(?i)sip:([\\w.-]++)(?:[:;][^@]*+)?");

  private Certificates() {}

  /**
   * Its host names, SIP domains and IP addresses, in lower case. The common name counts only if
   * there is no subjectAltName, and a wildcard stands only for itself (RFC 5922 7.1, 7.2).
   */
  static Set<String> namesIn(X509Certificate certificate) {
    Set<String> names = new TreeSet<>();
    if (certificate.getExtensionValue("2.5.29.17") == null) {
      X500Name subject = X500Name.getInstance(certificate.getSubjectX500Principal().getEncoded());
      for (RDN common : subject.getRDNs(BCStyle.CN)) {
        if (!common.isMultiValued() && common.getFirst().getValue() instanceof ASN1String text) {
          names.add(text.getString().toLowerCase(Locale.ROOT));
        }
      }
    }
    for (List<?> entry : alternativeNames(certificate)) {
      int kind = (Integer) entry.get(0);
      String name = entry.get(1).toString().toLowerCase(Locale.ROOT);
      Matcher sip = SIP_DOMAIN.matcher(name);
      if (kind == GeneralName.dNSName || kind == GeneralName.iPAddress) {
        names.add(name);
      } else if (kind == GeneralName.uniformResourceIdentifier && sip.matches()) {
        names.add(sip.group(1));
      }
    }
    return names;
  }

  private static Collection<List<?>> alternativeNames(X509Certificate certificate) {
    try {
      Collection<List<?>> all = certificate.getSubjectAlternativeNames();
      return all == null ? List.of() : all;
    } catch (CertificateParsingException e) {
      return List.of();
    }
  }

  /** Empty while it is valid. It completes "The certificate ...". */
  static Optional<String> lapse(X509Certificate certificate, Instant now) {
    Instant from = certificate.getNotBefore().toInstant();
    Instant until = certificate.getNotAfter().toInstant();
    if (now.isBefore(from)) {
      return Optional.of("is not valid before " + from);
    }
    return now.isAfter(until) ? Optional.of("expired at " + until) : Optional.empty();
  }
}
