package iwf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.testkit.Samples;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class McpttInfoTest {
  private static final String SCHEMA = "mcptt-info.xsd";
  private static final String OPEN =
      "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params>";
  private static final String CLOSE = "</mcptt-Params></mcpttinfo>";
  private static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>";

  private static McpttInfo params(String content) throws BodyException {
    return McpttInfo.read((OPEN + content + CLOSE).getBytes(UTF_8));
  }

  private static McpttInfo sample(String name) throws Exception {
    return McpttInfo.read(Files.readAllBytes(Samples.path("mcptt/" + name)));
  }

  private static String text(McpttInfo info) {
    return new String(info.toBytes(), UTF_8);
  }

  @Test
  void readsAnotherServersAnswer() throws Exception {
    McpttInfo info = sample("xml/openmcx-info-private-200.xml");
    assertEquals(Optional.of("private"), info.get(InfoKey.SESSION_TYPE));
    assertEquals(Optional.of("sip:bob.mcptt@mcx.test"), info.get(InfoKey.REQUEST_URI));
    assertEquals(Optional.of("sip:alice.mcptt@mcx.test"), info.get(InfoKey.CALLING_USER_ID));
    assertEquals(Optional.empty(), info.get(InfoKey.CALLING_GROUP_ID));
  }

  @Test
  void writesTheSameElementsAsAnotherServer() throws Exception {
    String theirs = Files.readString(Samples.path("mcptt/xml/openmcx-info-private-200.xml"));
    McpttInfo ours =
        McpttInfo.builder()
            .set(InfoKey.CALLING_USER_ID, "sip:alice.mcptt@mcx.test")
            .set(InfoKey.REQUEST_URI, "sip:bob.mcptt@mcx.test")
            .set(InfoKey.SESSION_TYPE, "private")
            .build();
    assertEquals(DECLARATION + theirs.substring(theirs.indexOf("<mcpttinfo")).strip(), text(ours));
  }

  @Test
  void putsAnotherServersElementsInOrder() throws Exception {
    McpttInfo info = sample("crypto/info-clear.xml");
    assertEquals(Optional.of(false), info.get(InfoKey.EMERGENCY));
    assertEquals(Optional.of(false), info.get(InfoKey.CALL_TO_FUNCTIONAL_ALIAS));
    assertEquals(
        Optional.of("urn:uuid:3f2504e0-4f89-11d3-9a0c-0305e82c3301"), info.get(InfoKey.CLIENT_ID));
    assertFalse(info.isEncrypted());
    byte[] asSent = Files.readAllBytes(Samples.path("mcptt/crypto/info-clear.xml"));
    assertTrue(Xmllint.verdict(SCHEMA, asSent).endsWith("fails to validate"));
    Xmllint.assertValid(SCHEMA, info.toBytes());
  }

  @Test
  void ciphertextIsNotAValueAndIsPassedOn() throws Exception {
    McpttInfo info = sample("crypto/info-encrypted.xml");
    assertTrue(info.isEncrypted(InfoKey.EMERGENCY));
    assertFalse(info.isEncrypted(InfoKey.SESSION_TYPE));
    assertEquals(Optional.empty(), info.get(InfoKey.REQUEST_URI));

    byte[] relayed = info.toBuilder().set(InfoKey.REQUEST_URI, "sip:a@x").build().toBytes();
    Xmllint.assertValid(SCHEMA, relayed);
    assertEquals(Optional.of("sip:a@x"), McpttInfo.read(relayed).get(InfoKey.REQUEST_URI));
    assertFalse(McpttInfo.read(relayed).isEncrypted(InfoKey.REQUEST_URI));
    String cipher =
        "string(//*[local-name()='emergency-ind']//*[namespace-uri()='http://www.w3.org/2001/04/xmlenc#'][local-name()='CipherValue'])";
    assertTrue(Xmllint.select(cipher, relayed).startsWith("fdESnc5P"));
  }

  @Test
  void recognisesCiphertextByEitherSign() throws Exception {
    assertTrue(
        params("<mcptt-request-uri type='encrypted'>AAAA</mcptt-request-uri>").isEncrypted());
    String data = "<EncryptedData xmlns='http://www.w3.org/2001/04/xmlenc#'>AAAA</EncryptedData>";
    assertTrue(params("<associated-group-id>" + data + "</associated-group-id>").isEncrypted());
  }

  private static String wrapped(String name, String wrapper, String value) {
    return "<%1$s type=\"Normal\"><%2$s>%3$s</%2$s></%1$s>".formatted(name, wrapper, value);
  }

  private static String plain(String name, String value) {
    return "<%1$s>%2$s</%1$s>".formatted(name, value);
  }

  private static String ext(String content) {
    return plain("anyExt", content);
  }

  private static Stream<Arguments> forms(
      InfoKey<?> key, Object value, String sent, String... received) {
    return Stream.of(received)
        .flatMap(form -> Stream.of(form, ext(form)))
        .map(form -> Arguments.of(form, key, value, sent));
  }

  static Stream<Arguments> everyForm() {
    String entry = plain("entry", plain("uri-entry", "sip:a@x"));
    return Stream.of(
            forms(
                InfoKey.FORWARDING_REASON,
                "no-answer",
                ext(plain("forwarding-reason", "no-answer")),
                plain("forwarding-reason", "No-Answer"),
                plain("forwarding-reason", " no-answer\n")),
            forms(
                InfoKey.FORWARDING_REASON,
                "migrated",
                ext(plain("forwarding-reason", "migrated")),
                plain("forwarding-reason", "migrated")),
            forms(
                InfoKey.OTHER_FORWARDINGS,
                List.of("sip:a@x"),
                ext(plain("forwarding-other-list", entry)),
                plain("forwarding-other-list", entry),
                plain("forwarding-other-conditions-list", entry),
                plain("forwarding-other-list", plain("entry", "sip:a@x"))),
            forms(
                InfoKey.FORWARDING_TARGET,
                "sip:a@x",
                ext(plain("forwarding-target-id", "sip:a@x")),
                plain("forwarding-target-id", "sip:a@x"),
                wrapped("call-forwarding-target-id", "mcpttURI", "sip:a@x"),
                plain("forwarding-target-id", "sip:a@x")
                    + wrapped("call-forwarding-target-ID", "mcpttString", "sip:a@x")),
            forms(
                InfoKey.FORWARDING_TARGET_IS_ALIAS,
                true,
                ext(plain("forwarding-target-is-functional-alias", "true")),
                plain("call-forwarding-target-is-functional-alias", "1")),
            forms(
                InfoKey.FORWARDED_BY,
                "sip:a@x",
                ext(plain("forwarded-by-mcptt-id", "sip:a@x")),
                wrapped("forwarded-by-client-ID", "mcpttURI", "sip:a@x")),
            forms(
                InfoKey.NON_ACKNOWLEDGED_USERS,
                List.of("sip:a@x", "sip:b@x"),
                ext(
                    wrapped("non-acknowledged-user", "mcpttURI", "sip:a@x")
                        + wrapped("non-acknowledged-user", "mcpttURI", "sip:b@x")),
                plain("non-acknowledged-user", "sip:a@x")
                    + wrapped("non-acknowledged-user", "mcpttURI", "sip:b@x")),
            forms(
                InfoKey.PRIVATE_CALL_PARAMS,
                Set.of(PrivateCallOption.FLOOR_CONTROL, PrivateCallOption.MANUAL_COMMENCEMENT),
                ext(plain("private-call-params", "<floor-control/><manual-commencement/>")),
                plain("private-call-params", "<manual-commenncement/><floor-control/>"),
                plain("private-call-params", "<floor-control/><manual-commencement/>")),
            forms(
                InfoKey.ADHOC_ALERT,
                true,
                ext(wrapped("adhoc-alert-ind", "mcpttBoolean", "true")),
                plain("adhoc-alert-ind", "true"),
                wrapped("adhoc-alert-ind", "mcpttBoolean", "1")),
            forms(
                InfoKey.ADHOC_EMERGENCY,
                false,
                ext(wrapped("adhoc-emergency-ind", "mcpttBoolean", "false")),
                plain("adhoc-emergency-ind", "0"),
                wrapped("adhoc-emergency-ind", "mcpttBoolean", " False ")),
            forms(
                InfoKey.MIGRATION_AUTHORISED,
                true,
                wrapped("migration-auth-result", "mcpttBoolean", "true"),
                wrapped("migration-autho-result", "mcpttBoolean", "true"),
                plain("migration-auth-result", "true")),
            forms(
                InfoKey.BROADCAST,
                true,
                plain("broadcast-ind", "true"),
                wrapped("broadcast-ind", "mcpttBoolean", "true")),
            forms(
                InfoKey.ASSOCIATED_GROUP_ID,
                "sip:g@x",
                plain("associated-group-id", "sip:g@x"),
                wrapped("associated-group-id", "mcpttURI", "sip:g@x")),
            forms(
                InfoKey.FORWARDING_SEQUENCE_NUMBER,
                10,
                ext(plain("forwarding-sequence-number", "10")),
                plain("forwarding-sequence-number", "010")),
            forms(
                InfoKey.REQUEST_URI,
                "sip:g@x",
                wrapped("mcptt-request-uri", "mcpttURI", "sip:g@x"),
                plain("mcptt-request-uri", "\n sip:<!-- c -->g<![CDATA[@x]]>\n")))
        .flatMap(forms -> forms);
  }

  @ParameterizedTest
  @MethodSource("everyForm")
  void readsEveryFormAndSendsOne(String received, InfoKey<?> key, Object value, String sent)
      throws Exception {
    McpttInfo info = params(received);
    assertEquals(Optional.of(value), info.get(key));
    assertEquals(DECLARATION + OPEN + sent + CLOSE, text(info));
  }

  @Test
  @SuppressWarnings("unchecked")
  void everyKeyIsInTheSchemaAndReadsBack() throws Exception {
    Map<String, Object> examples =
        Map.of(
            "java.lang.String",
            "sip:a@x",
            "java.lang.Boolean",
            true,
            "java.lang.Integer",
            7,
            "java.util.List<java.lang.String>",
            List.of("sip:a@x", "sip:b@x"),
            "java.util.Set<iwf.schemas.PrivateCallOption>",
            Set.of(PrivateCallOption.IMPLICIT_FLOOR));
    Map<InfoKey<Object>, Object> all = new HashMap<>();
    for (Field field : InfoKey.class.getFields()) {
      String type =
          ((ParameterizedType) field.getGenericType()).getActualTypeArguments()[0].getTypeName();
      all.put((InfoKey<Object>) field.get(null), examples.get(type));
    }
    McpttInfo.Builder builder = McpttInfo.builder();
    all.forEach(builder::set);
    byte[] body = builder.build().toBytes();

    Xmllint.assertValid(SCHEMA, body);
    McpttInfo read = McpttInfo.read(body);
    all.forEach((key, value) -> assertEquals(Optional.of(value), read.get(key), key.toString()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <m:mcpttinfo xmlns:m='urn:3gpp:ns:mcpttInfo:1.0'><m:mcptt-Params><m:required>1</m:required></m:mcptt-Params></m:mcpttinfo>
          <mcpttinfo><mcptt-Params><required><mcpttBoolean>1</mcpttBoolean></required></mcptt-Params></mcpttinfo>
          <mcptt-info xmlns='urn:3gpp:ns:mcpttInfo:1.0'><mcptt-Params/><mcptt-Params><required>1</required></mcptt-Params></mcptt-info>
          <mcpttinfo xmlns='urn:3gpp:ns:mcpttInfo:1.0'><anyExt><required>1</required></anyExt></mcpttinfo>
          <mcpttinfo xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:type='Params'><mcptt-Params i:nil='true'><required>1</required></mcptt-Params></mcpttinfo>
          """)
  void readsAnyPrefixAndNesting(String body) throws Exception {
    McpttInfo info = McpttInfo.read(body.getBytes(UTF_8));
    assertTrue(info.is(InfoKey.REQUIRED));
    assertEquals(
        DECLARATION + OPEN + wrapped("required", "mcpttBoolean", "true") + CLOSE, text(info));
  }

  @Test
  void whatIsUnknownSurvivesAChange() throws Exception {
    String body =
        """
        <m:mcpttinfo xmlns:m="urn:3gpp:ns:mcpttInfo:1.0" xmlns:v="urn:vendor" a="1">
          <v:top>2</v:top>
          <m:mcptt-Params v:b="3">
            <m:anyExt c="4"><m:future><v:deep d="5">6</v:deep></m:future><bare>7</bare></m:anyExt>
            <v:emergency-ind>true</v:emergency-ind>
            <m:mcptt-calling-user-id e="8"><m:mcpttURI>sip:a@x</m:mcpttURI><v:in>9</v:in></m:mcptt-calling-user-id>
            <m:MKFC-GKTPs><v:key>10</v:key></m:MKFC-GKTPs>
            <m:session-type f="11">chat</m:session-type>
          </m:mcptt-Params>
        </m:mcpttinfo>
        """;
    McpttInfo info = McpttInfo.read(body.getBytes(UTF_8));
    assertEquals(Optional.empty(), info.get(InfoKey.EMERGENCY));

    byte[] relayed = info.toBuilder().set(InfoKey.CLIENT_ID, "urn:uuid:1").build().toBytes();
    Xmllint.assertValid(SCHEMA, relayed);
    String vendor = "//*[namespace-uri()='urn:vendor'][local-name()='%s']";
    String all =
        String.join(
            ",' ',",
            "/*/@a",
            vendor.formatted("top"),
            "//@*[namespace-uri()='urn:vendor']",
            "//@c",
            "//@d",
            vendor.formatted("deep"),
            "//bare",
            "//@e",
            vendor.formatted("in"),
            vendor.formatted("key"),
            "//@f",
            vendor.formatted("emergency-ind"));
    assertEquals("1 2 3 4 5 6 7 8 9 10 11 true", Xmllint.select("concat(" + all + ")", relayed));
    assertEquals(Optional.empty(), info.get(InfoKey.CLIENT_ID));
  }

  @Test
  void textStaysText() throws Exception {
    String name = "</mc-org><x a=\"1\"> & ]]> Zürich 消防 🚒\r\nsecond line";
    byte[] body =
        McpttInfo.builder()
            .set(InfoKey.ORGANIZATION, name + "\0" + (char) 0xD800)
            .build()
            .toBytes();
    Xmllint.assertValid(SCHEMA, body);
    assertEquals(
        Optional.of(name + "\uFFFD\uFFFD"), McpttInfo.read(body).get(InfoKey.ORGANIZATION));
  }

  @Test
  void anEmptyElementIsAbsent() throws Exception {
    McpttInfo info =
        params("<mcptt-request-uri type='Normal'><mcpttURI/></mcptt-request-uri><broadcast-ind/>");
    assertEquals(Optional.empty(), info.get(InfoKey.REQUEST_URI));
    assertEquals(Optional.empty(), info.get(InfoKey.BROADCAST));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          <emergency-ind>maybe</emergency-ind> | <emergency-ind> should be true or false, not maybe
          <user-requested-priority>-1</user-requested-priority> | <user-requested-priority> should be from 0 to 999999999, not -1
          <required>1</required><anyExt><required>0</required></anyExt> | <required> is given twice, with different values
          """)
  void refusesAValueThatItWouldHaveToGuess(String content, String cause) {
    assertEquals(cause, assertThrows(BodyException.class, () -> params(content)).getMessage());
  }

  @Test
  void countsAnEntryThatNamesNobody() throws BodyException {
    McpttInfo info = params("<forwarding-other-list><entry/></forwarding-other-list>");
    assertEquals(List.of(""), info.get(InfoKey.OTHER_FORWARDINGS).orElseThrow());
    assertEquals(
        List.of(""), McpttInfo.read(info.toBytes()).get(InfoKey.OTHER_FORWARDINGS).orElseThrow());
  }

  @Test
  void refusesToSayBothOfAPair() {
    var both = Set.of(PrivateCallOption.FLOOR_CONTROL, PrivateCallOption.WITHOUT_FLOOR_CONTROL);
    assertThrows(
        IllegalArgumentException.class,
        () -> McpttInfo.builder().set(InfoKey.PRIVATE_CALL_PARAMS, both));
  }

  @Test
  void oneBodyIsRelayedByManyThreads() throws Exception {
    Bodies.warmUp();
    McpttInfo shared = params("<future>kept</future>");
    String expected = DECLARATION + OPEN + "<mc-org>%d</mc-org><future>kept</future>" + CLOSE;
    IntStream.range(0, 200)
        .parallel()
        .forEach(
            i ->
                assertEquals(
                    expected.formatted(i),
                    text(shared.toBuilder().set(InfoKey.ORGANIZATION, "" + i).build())));
  }
}
