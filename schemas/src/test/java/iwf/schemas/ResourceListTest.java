package iwf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.testkit.Samples;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResourceListTest {
  private static byte[] sample(String name) throws Exception {
    return Files.readAllBytes(Samples.path("mcptt/" + name));
  }

  @Test
  void readsAndWritesWhatAnotherServerDoes() throws Exception {
    byte[] theirs = sample("xml/openmcx-resource-list.xml");
    List<String> callee = List.of("sip:bob.mcptt@mcx.test");
    assertEquals(callee, ResourceList.read(theirs).uris());
    assertEquals(
        new String(theirs, UTF_8).strip(), new String(ResourceList.of(callee).toBytes(), UTF_8));
  }

  @Test
  void relaysNamesAndUnknownAttributes() throws Exception {
    ResourceList list = ResourceList.read(sample("crypto/list-clear.xml"));
    assertEquals(List.of("sip:mcptt-bob@example.org", "sip:mcptt-carol@example.org"), list.uris());
    assertFalse(list.isEncrypted());
    Xmllint.assertValid("resource-lists.xsd", list.toBytes());
    assertEquals(
        "to Carol & \"Co\" é",
        Xmllint.select(
            "concat(//@*[local-name()='copyControl'], ' ', //*[local-name()='display-name'])",
            list.toBytes()));
  }

  @Test
  void recognisesEncryptedEntries() throws Exception {
    assertTrue(ResourceList.read(sample("crypto/list-encrypted.xml")).isEncrypted());
  }

  @Test
  void flattensListsAndFollowsNoReference() throws Exception {
    String body =
        """
        <r:resource-lists xmlns:r="urn:ietf:params:xml:ns:resource-lists">
          <r:list><r:list><r:entry uri=" sip:a@x "/></r:list><r:entry-ref ref="b"/><r:entry uri="sip:c@x"/></r:list>
          <r:list><entry uri="sip:foreign@x"/><r:entry uri="sip:d@x"/></r:list>
        </r:resource-lists>
        """;
    assertEquals(
        List.of("sip:a@x", "sip:c@x", "sip:d@x"), ResourceList.read(body.getBytes(UTF_8)).uris());
  }

  @Test
  void refusesAnEntryWithNoUri() {
    byte[] body = "<resource-lists><list><entry/></list></resource-lists>".getBytes(UTF_8);
    assertEquals(
        "an <entry> has no uri",
        assertThrows(BodyException.class, () -> ResourceList.read(body)).getMessage());
  }
}
