package iwf.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.testkit.Authority;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TlsSettingsTest extends Fixture {
  private static final String SECURE =
      """
      gateway: {domain: lmr.example.org}
      media: {address: 127.0.0.1, ports: 20000-20999}
      sip:
        listen: [udp://127.0.0.1:5060, tls://127.0.0.1:5061]
        tls: {certificate: iwf.pem, private_key: iwf.key, trust: ca.pem}
      mcptt:
        county:
          address: tls://127.0.0.1:5071
          tls_name: "*.Example.com"
          domain: mcptt.example.com
          controlling: sip:psi@mcptt.example.com
      """;

  private Authority authority;

  @BeforeEach
  void issue() throws Exception {
    authority = new Authority(folder, "ca");
    authority.issue("iwf", "DNS:iwf.example.org");
  }

  @Test
  void readsTheFilesBesideTheSettings() throws Exception {
    Settings settings = read(SECURE);
    assertEquals(Set.of("iwf.example.org"), settings.sip().tls().names());
    assertEquals("*.example.com", settings.servers().get(0).policy().tlsName());
    assertEquals(List.of(), settings.warnings());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          iwf.pem | gone.pem | 5: sip.tls.certificate 'gone.pem' does not exist.
          iwf.pem | iwf.key | 5: sip.tls.certificate 'iwf.key' holds no certificate in PEM.
          iwf.key | ca.key | 5: sip.tls.private_key 'ca.key' is not the key of the first certificate
          iwf.key | "-----BEGIN PRIVATE KEY----- MIGH" | 5: sip.tls.private_key holds PEM text. Put
          ca.pem | ca.key | 5: sip.tls.trust 'ca.key' holds no certificate in PEM.
          , trust: ca.pem | `` | 5: sip.tls.trust is missing.
          tls: { | #{ | 3: a tls:// address in sip.listen needs sip.tls.
          :5061 | :5061, tcp://127.0.0.1:5061 | 4: sip.listen 'tcp://127.0.0.1:5061' is already used
          , tls://127.0.0.1:5061 | `` | 8: mcptt.county.address 'tls://127.0.0.1:5071' needs tls,
          tls://127.0.0.1:5071 | [tls://a.example:1, udp://b.example:1] | 8: mcptt.county.address mixes tls://
          tls://127.0.0.1:5071 | udp://127.0.0.1:5070 | 9: mcptt.county.tls_name needs TLS.
          """)
  void namesEachFault(String piece, String replacement, String fault) {
    List<String> faults = faults(SECURE.replace(piece, replacement));
    assertTrue(faults.size() == 1 && faults.get(0).startsWith(fault), faults::toString);
  }

  @ParameterizedTest
  @CsvSource({"-1, expired at", "5, expires at"})
  void startsWithAnOldCertificateButWarns(int days, String warning) throws Exception {
    authority.issue("iwf", "DNS:iwf.example.org", days);
    String said = withoutFile(read(SECURE).warnings()).toString();
    assertTrue(said.startsWith("[5: sip.tls.certificate 'iwf.pem' " + warning), said);
  }
}
