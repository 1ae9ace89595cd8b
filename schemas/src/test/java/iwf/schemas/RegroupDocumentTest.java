package iwf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import iwf.lmr.testkit.Samples;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

class RegroupDocumentTest {
  private static RegroupDocument read(String params) throws BodyException {
    String body = "<mcpttregroup><mcpttregroup-Params>%s</mcpttregroup-Params></mcpttregroup>";
    return RegroupDocument.read(body.formatted(params).getBytes(UTF_8));
  }

  @Test
  void readsAndWritesWhatAnotherServerDoes() throws Exception {
    byte[] theirs = Files.readAllBytes(Samples.path("mcptt/xml/openmcx-regroup-create.xml"));
    RegroupDocument ours =
        new RegroupDocument(
            true, "sip:rg@x", "sip:pre@x", List.of("sip:n@x", "sip:s@x"), List.of());
    assertEquals(ours, RegroupDocument.read(theirs));
    assertEquals(new String(theirs, UTF_8).strip(), new String(ours.toBytes(), UTF_8));
    Xmllint.assertValid("mcptt-regroup.xsd", theirs);
  }

  @Test
  void readsARemovalWithoutWrappers() throws Exception {
    RegroupDocument removal =
        read(
            "<mcptt-regroup-uri>sip:rg@x</mcptt-regroup-uri><regroup-action>remove</regroup-action>"
                + "<users-for-regroup><user>sip:a&amp;b@x</user></users-for-regroup>");
    assertEquals(
        new RegroupDocument(false, "sip:rg@x", null, List.of(), List.of("sip:a&b@x")), removal);
    Xmllint.assertValid("mcptt-regroup.xsd", removal.toBytes());
    assertEquals(removal, RegroupDocument.read(removal.toBytes()));
  }

  @Test
  void namesWhatIsWrong() {
    assertEquals(
        "<regroup-action> should be create or remove, not ''",
        assertThrows(BodyException.class, () -> read("")).getMessage());
    assertEquals(
        "<mcptt-regroup-uri> is missing",
        assertThrows(BodyException.class, () -> read("<regroup-action>create</regroup-action>"))
            .getMessage());
  }
}
