package iwf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AffiliationDocumentTest {
  private static final Affiliation CLIENT = Affiliation.ofClient("urn:uuid:1");

  private static AffiliationDocument read(String content) throws BodyException {
    String body =
        "<p:presence xmlns:p='urn:ietf:params:xml:ns:pidf' xmlns='urn:3gpp:ns:mcpttPresInfo:1.0' xmlns:v='urn:vendor' entity='sip:g@x'>"
            + content
            + "</p:presence>";
    return AffiliationDocument.read(body.getBytes(UTF_8));
  }

  @Test
  void writesTheFormBetweenServers() throws Exception {
    Affiliation confirmed = CLIENT.expiring(Instant.parse("2163-01-01T00:00:00.5Z"));
    byte[] body =
        AffiliationDocument.about("sip:g@x")
            .with("sip:a&b@x", List.of(confirmed))
            .withPId("7")
            .toBytes();
    assertEquals(
        """
        <?xml version="1.0" encoding="UTF-8"?>\
        <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:mcpttPI10="urn:3gpp:ns:mcpttPresInfo:1.0" entity="sip:g@x">\
        <tuple id="sip:a&amp;b@x"><status>\
        <mcpttPI10:affiliation client="urn:uuid:1" expires="2163-01-01T00:00:00Z"/>\
        </status></tuple><mcpttPI10:p-id>7</mcpttPI10:p-id></presence>\
        """,
        new String(body, UTF_8));
    Xmllint.assertValid("pidf.xsd", body);
  }

  @Test
  void readsAnyPrefixAndOrder() throws Exception {
    AffiliationDocument document =
        read(
            """
            <p-id> 7 </p-id>
            <p:tuple id="sip:a@x"><p:status><affiliation client="urn:uuid:1"/></p:status></p:tuple>
            <p:tuple id="sip:b@x"/>
            <p:tuple id="sip:a@x"><affiliation group="sip:h@x" status="Affiliated"/></p:tuple>
            """);
    assertEquals("sip:g@x", document.entity());
    assertEquals(Optional.of("7"), document.pId());
    assertEquals(
        Map.of(
            "sip:a@x",
            List.of(CLIENT, new Affiliation(null, "sip:h@x", "affiliated", null)),
            "sip:b@x",
            List.of()),
        document.tuples());
    assertFalse(document.isEncrypted());
    Xmllint.assertValid("pidf.xsd", document.toBytes());
  }

  @ParameterizedTest
  @CsvSource({
    "2030-01-01T02:00:00+02:00, 2030-01-01T00:00:00Z",
    "2030-01-01T00:00:00, 2030-01-01T00:00:00Z",
    "4294967295, ",
    "soon, "
  })
  void readsTheExpiry(String written, Instant expected) throws Exception {
    var document =
        read(
            "<p:tuple id='a'><p:status><affiliation expires='"
                + written
                + "'/></p:status></p:tuple>");
    assertEquals(expected, document.tuples().get("a").get(0).expires());
  }

  @Test
  void whatIsUnknownSurvivesAChange() throws Exception {
    byte[] body =
        read("""
            <p:tuple id="sip:a@x" v:a="1"><p:status><affiliation client="old"/><v:b>2</v:b></p:status></p:tuple>
            <p:tuple id="sip:b@x"><p:status><affiliation client="kept" c="3"/></p:status></p:tuple>
            <groupStatus>4</groupStatus>
            """)
            .with("sip:a@x", List.of(CLIENT))
            .toBytes();
    assertEquals(List.of(CLIENT), AffiliationDocument.read(body).tuples().get("sip:a@x"));
    assertEquals(
        "1234",
        Xmllint.select(
            "concat(//@*[local-name()='a'], //*[local-name()='b'], //@c, //*[local-name()='groupStatus'])",
            body));
  }

  @Test
  void recognisesAnEncryptedIdentity() throws Exception {
    assertTrue(read("<p:tuple id='sip:AA==;iv=AA;key-id=AA==;alg=128-aes-gcm@x'/>").isEncrypted());
  }

  @Test
  void refusesWhatNamesNobody() {
    assertEquals(
        "a <tuple> has no id",
        assertThrows(BodyException.class, () -> read("<p:tuple/>")).getMessage());
    byte[] body = "<presence/>".getBytes(UTF_8);
    assertEquals(
        "<presence> has no entity",
        assertThrows(BodyException.class, () -> AffiliationDocument.read(body)).getMessage());
  }

  @Test
  void aFilterSelectsItsTupleAndNoOther() throws Exception {
    byte[] body = new AffiliationFilter(List.of("sip:o'neil\"]|//*@x")).toBytes();
    Xmllint.assertValid("simple-filter.xsd", body);
    assertEquals(
        "//pidf:presence/pidf:tuple[@id=\"sip:o'neil%22]|//*@x\"]",
        Xmllint.select("string(//*[local-name()='include'])", body));
    assertEquals(List.of("sip:o'neil%22]|//*@x"), AffiliationFilter.read(body).tupleIds());
  }

  @Test
  void readsAFilterInOtherWords() throws Exception {
    String body =
        """
        <f:filter-set xmlns:f="urn:ietf:params:xml:ns:simple-filter"><f:filter id="0"/><f:filter id="1"><f:what>
          <f:include type="xpath"> //presence/tuple[ @id = 'sip:a@x' ] </f:include><f:include>//note</f:include>
        </f:what></f:filter></f:filter-set>
        """;
    assertEquals(List.of("sip:a@x"), AffiliationFilter.read(body.getBytes(UTF_8)).tupleIds());
  }
}
