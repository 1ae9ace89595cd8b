package iwf.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.testkit.Authority;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdminSettingsTest extends Fixture {
  private static final String EXPOSED =
      MINIMAL
          + """
          admin:
            listen: https://0.0.0.0:8443
            tls: {certificate: iwf.pem, private_key: iwf.key}
            token: hunter2-aaaaaaaaaaaaaaaa
            tokens:
              wall: {role: viewer, token_file: wall.txt}
              shift: {role: operator, token: hunter2-bbbbbbbbbbbbbbbb}
          """;

  @BeforeEach
  void issue() throws Exception {
    new Authority(folder, "ca").issue("iwf", "DNS:iwf.example.org");
    Files.writeString(folder.resolve("wall.txt"), "hunter2-cccccccccccccccc\r\n");
  }

  @Test
  void readsTlsAndNamedTokens() throws Exception {
    Settings.Admin admin = read(EXPOSED).admin();
    assertEquals(Set.of("iwf.example.org"), admin.tls().names());
    assertEquals(
        List.of("admin OPERATOR a", "wall VIEWER c", "shift OPERATOR b"),
        admin.tokens().stream()
            .map(one -> one.name() + " " + one.role() + " " + one.secret().reveal().substring(23))
            .toList());
  }

  @Test
  void listensOnLoopbackUnlessToldOtherwise() throws Exception {
    assertEquals(
        new InetSocketAddress(InetAddress.getLoopbackAddress(), 8080),
        read(MINIMAL + "admin: {token: t}").admin().listen());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          https: | http: | 9: admin.listen 'http://0.0.0.0:8443' would carry tokens and speech over
          https://0.0.0.0 | http://127.0.0.1 | 10: admin.tls needs an https:// address.
          tls: { | #{ | 8: an https:// address in admin.listen needs admin.tls.
          iwf.key | ca.key | 10: admin.tls.private_key 'ca.key' is not the key
          -aaaaaaaaaaaaaaaa | `` | 11: admin.token has fewer than 20 characters
          -aaaa | - aaaa | 11: admin.token is not up to 512 ASCII characters with no spaces.
          viewer | reader | 13: admin.tokens.wall.role 'reader' is not known.
          , token_file: wall.txt | `` | 13: admin.tokens.wall.token_file is missing.
          bbbbbbbbbbbbbbbb | aaaaaaaaaaaaaaaa | 14: admin.tokens.shift.token has the name or the text of the token 'admin'.
          shift | admin | 14: admin.tokens.admin.token has the name or the text
          """)
  void namesEachFaultAndQuotesNoToken(String piece, String replacement, String fault) {
    List<String> faults = faults(EXPOSED.replace(piece, replacement));
    assertTrue(faults.size() == 1 && faults.get(0).startsWith(fault), faults::toString);
    assertFalse(faults.toString().contains("hunter2"), faults::toString);
  }
}
