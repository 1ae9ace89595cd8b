package iwf.schemas;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.testkit.Samples;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for every kind of body: encodings, and the guards. */
class ReadingTest {
  private static String body(String organization) {
    return "<mcpttinfo xmlns='urn:3gpp:ns:mcpttInfo:1.0'><mcptt-Params><mc-org>"
        + organization
        + "</mc-org></mcptt-Params></mcpttinfo>";
  }

  private static String refusal(byte[] body) {
    return assertThrows(BodyException.class, () -> McpttInfo.read(body)).getMessage();
  }

  @ParameterizedTest
  @CsvSource({
    // octets, byte order mark, declared, MIME header
    "UTF-8, false, , ",
    "UTF-8, true, ISO-8859-1, ISO-8859-1",
    "UTF-8, false, UTF-16, ",
    "UTF-8, false, US-ASCII, ",
    "UTF-16LE, true, UTF-16, ",
    "UTF-16BE, true, UTF-8, ",
    "UTF-16LE, false, , UTF-16",
    "UTF-16BE, false, , ",
    "UTF-32LE, true, , ",
    "UTF-32BE, false, , ",
    "ISO-8859-15, false, ISO-8859-15, ",
    "ISO-8859-15, false, windows-1252, \"iso-8859-15\"",
    "windows-1252, false, windows-1252, utf-8",
    "windows-1252, false, , ",
  })
  void readsAnyEncoding(String actual, boolean mark, String declared, String header)
      throws Exception {
    String declaration =
        declared == null ? "" : "<?xml version='1.0' encoding='" + declared + "'?>";
    String text = (mark ? "\uFEFF" : "") + "\r\n " + declaration + body("Zürich €") + "\r\n\0";
    McpttInfo info = McpttInfo.read(text.getBytes(Charset.forName(actual)), header);
    assertEquals(Optional.of("Zürich €"), info.get(InfoKey.ORGANIZATION));
  }

  @Test
  void namesAnEncodingThatDoesNotFit() {
    String text = "<?xml version='1.0' encoding='%s'?>" + body("ü");
    assertEquals(
        "the body is not valid UTF-8", refusal(text.formatted("UTF-8").getBytes(ISO_8859_1)));
    assertEquals(
        "the encoding x-none is unknown", refusal(text.formatted("x-none").getBytes(ISO_8859_1)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<!DOCTYPE mcpttinfo [<!ENTITY a 'b'>]>",
        "<!DOCTYPE mcpttinfo SYSTEM 'absent.dtd'>"
      })
  void refusesADoctype(String doctype) {
    assertEquals("a DOCTYPE is not allowed", refusal((doctype + body("&a;")).getBytes(UTF_8)));
  }

  @Test
  void boundsSizeAndDepth() throws Exception {
    int room = Bodies.MAX_SIZE - body("").length();
    McpttInfo.read(body("x".repeat(room)).getBytes(UTF_8));
    assertEquals(
        "the body has 1048577 octets; the limit is 1048576",
        refusal(body("x".repeat(room + 1)).getBytes(UTF_8)));

    McpttInfo.read(body("<a>".repeat(29) + "</a>".repeat(29)).getBytes(UTF_8));
    assertEquals(
        "elements are nested more than 32 deep",
        refusal(body("<a>".repeat(30) + "</a>".repeat(30)).getBytes(UTF_8)));
  }

  @Test
  void boundsElementsAndNamespaces() throws Exception {
    McpttInfo.read(body("<a/>".repeat(9997)).getBytes(UTF_8));
    assertEquals(
        "the body has more than 10000 elements",
        refusal(body("<a/>".repeat(9998)).getBytes(UTF_8)));

    String cause = "the namespaces in scope number more than 32 or exceed 2048 characters";
    String two = "<a xmlns:p='urn:p' xmlns:q='urn:q'>";
    McpttInfo.read(body((two + "</a>").repeat(100)).getBytes(UTF_8));
    assertEquals(cause, refusal(body(two.repeat(16) + "</a>".repeat(16)).getBytes(UTF_8)));
    String lengthy = "<a xmlns='urn:" + "x".repeat(900) + "'>";
    assertEquals(cause, refusal(body(lengthy.repeat(3) + "</a>".repeat(3)).getBytes(UTF_8)));
  }

  @Test
  void refusesEveryTruncation() {
    String whole = "<?xml version='1.0'?>" + body("a");
    assertEquals("the body is empty", refusal(new byte[0]));
    for (int length = 1; length < whole.length(); length++) {
      String cause = refusal(whole.substring(0, length).getBytes(UTF_8));
      assertTrue(cause.startsWith("the XML is not well formed: "), cause);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "openmcx-regroup-create.xml",
        "mcop-user-profile.xml",
        "openmcx-resource-list.xml"
      })
  void refusesAnotherKindOfDocument(String name) throws Exception {
    String cause = refusal(Files.readAllBytes(Samples.path("mcptt/xml/" + name)));
    assertTrue(
        cause.startsWith("the root element should be {urn:3gpp:ns:mcpttInfo:1.0}mcpttinfo"), cause);
  }

  @Test
  void aCauseThatQuotesThePeerIsOneShortLine() {
    String cause =
        refusal(
            ("<mcpttinfo><required>" + "a\r\n".repeat(500) + "</required></mcpttinfo>")
                .getBytes(UTF_8));
    assertFalse(cause.contains("\n"));
    assertTrue(cause.length() < 210);
  }
}
