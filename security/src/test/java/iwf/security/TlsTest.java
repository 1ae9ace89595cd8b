package iwf.security;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import iwf.lmr.testkit.Authority;
import iwf.lmr.testkit.Authority.Holder;
import iwf.lmr.testkit.Programs;
import iwf.security.TlsMaterial.BadFileException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files, as OpenSSL writes them, and their renewal. */
class TlsTest {
  @TempDir Path folder;
  private Authority authority;
  private Holder ours;
  private final List<String> counted = new ArrayList<>();

  @BeforeEach
  void issue() throws Exception {
    authority = new Authority(folder, "ca");
    ours = authority.issue("ours", "DNS:iwf.example.org", 10);
  }

  private TlsMaterial read(Holder holder) throws BadFileException {
    return TlsMaterial.read(
        new TlsMaterial.Files(holder.certificate(), holder.key(), authority.certificate()));
  }

  @ParameterizedTest
  @CsvSource({
    "rsa:2048, pkey, PRIVATE KEY",
    "rsa:2048, pkey -traditional, RSA PRIVATE KEY",
    "ec -pkeyopt ec_paramgen_curve:P-384, pkey -traditional, EC PRIVATE KEY",
    "ed25519, pkey, PRIVATE KEY"
  })
  void readsEachFormOfKeyFromOneFileWithItsCertificate(String type, String tool, String label)
      throws Exception {
    Holder holder = authority.issue("old.example.org", type, 30, "keyUsage=digitalSignature");
    Programs.runLine(folder, "openssl " + tool + " -in " + holder.key() + " -out key");
    String key = Files.readString(folder.resolve("key"));
    assertEquals("-----BEGIN " + label + "-----", key.lines().findFirst().orElseThrow());
    String both = "Bag Attributes\n" + key + Files.readString(holder.certificate());
    Path file = Files.writeString(folder.resolve("both"), both.replace("\n", "\r\n"));
    assertEquals(Set.of("old.example.org"), read(new Holder(file, file)).names());
  }

  @Test
  void takesNamesAsRfc5922Does() throws Exception {
    String names =
        "DNS:A.example,IP:::1,IP:192.0.2.1,URI:sip:b.example,URI:sip:user@c.example,"
            + "URI:sip:user:word@d.example,URI:https://e.example,email:x@f.example";
    assertEquals(
        Set.of("a.example", "0:0:0:0:0:0:0:1", "192.0.2.1", "b.example"),
        read(authority.issue("common.example", names)).names());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          pkey -in ours.key -aes128 -passout pass:word | holds a key that is locked with a pass phrase
          pkey -in ours.key -traditional -aes128 -passout pass:word | holds a key that is locked with a pass phrase
          pkey -in ours.key -outform DER | holds no private key in PEM
          pkey -in ca.key | is not the key of the first certificate in the chain
          genpkey -algorithm ed25519 | is not the key of the first certificate in the chain
          genpkey -algorithm x25519 | holds a key that is damaged, or is not RSA, ECDSA or Ed25519
          ecparam -genkey -name secp112r1 | holds a key of a size or curve that TLS cannot sign with
          """)
  void saysWhatIsWrongWithAKeyAndQuotesNoneOfIt(String command, String fault) throws Exception {
    Programs.runLine(folder, "openssl " + command + " -out key");
    BadFileException thrown =
        assertThrows(
            BadFileException.class,
            () -> read(new Holder(ours.certificate(), folder.resolve("key"))));
    assertEquals("PRIVATE_KEY " + fault, thrown.part + " " + thrown.getMessage());
    assertNull(thrown.getCause());
  }

  @Test
  void keepsTheOldFilesWhereverARenewalIsCut() throws Exception {
    Authority issuer = authority.delegate("issuer");
    Holder next = issuer.issue("next", "DNS:iwf.example.org", 60);
    String leaf = Files.readString(next.certificate());
    String chain = leaf + Files.readString(issuer.certificate());
    try (Tls tls = new Tls(read(ours), Instant::now, counted::add)) {
      Files.writeString(ours.key(), Files.readString(next.key()));
      for (int length = 0; length < chain.strip().length(); length += 7) {
        Files.writeString(ours.certificate(), chain.substring(0, length));
        tls.lookAtFiles();
        assertEquals(9, tls.timeLeft().toDays());
      }
      Files.writeString(ours.certificate(), leaf);
      tls.lookAtFiles();
      Files.writeString(ours.certificate(), chain);
      tls.lookAtFiles();
      assertEquals(9, tls.timeLeft().toDays());
      tls.lookAtFiles();
      assertEquals(59, tls.timeLeft().toDays());
    }
  }

  @Test
  void reportsARenewalThatStaysBrokenOnceAndAPassingOneNever() throws Exception {
    String key = Files.readString(ours.key());
    try (Tls tls = new Tls(read(ours), Instant::now, counted::add)) {
      Files.delete(ours.key());
      tls.lookAtFiles();
      Files.writeString(ours.key(), key);
      tls.lookAtFiles();
      assertEquals(List.of(), counted);

      authority.issue("ours", "DNS:iwf.example.org", -1);
      for (int look = 0; look < 5; look++) {
        tls.lookAtFiles();
      }
      assertEquals(List.of("bad_renewal"), counted);
      assertEquals(9, tls.timeLeft().toDays());
    }
  }

  @Test
  void waitsWithARenewalUntilItIsValid() throws Exception {
    TlsMaterial first = read(ours);
    Instant issued = first.expiry().minus(Duration.ofDays(10));
    Instant[] now = {issued};
    Files.writeString(folder.resolve("index"), "");
    Files.writeString(
        folder.resolve("ca.cnf"),
        "[ca]\ndefault_ca=c\n[c]\ndatabase=index\nnew_certs_dir=.\nserial=serial\npolicy=p\n[p]\ncommonName=supplied\n");
    Programs.runLine(
        folder,
        "openssl ca -batch -config ca.cnf -md sha256 -rand_serial -cert ca.pem -keyfile ca.key -in request -notext -startdate 21000101000000Z -enddate 21010101000000Z -out ours.pem");
    try (Tls tls = new Tls(first, () -> now[0], counted::add)) {
      tls.lookAtFiles();
      tls.lookAtFiles();
      assertEquals(10, tls.timeLeft().toDays());
      now[0] = Instant.parse("2100-01-01T00:00:00Z");
      tls.lookAtFiles();
      assertEquals(365, tls.timeLeft().toDays());
    }
  }
}
