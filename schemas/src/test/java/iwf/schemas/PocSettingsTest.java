package iwf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import iwf.schemas.PocSettings.AnswerMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PocSettingsTest {
  private static PocSettings read(String entity) throws BodyException {
    String body =
        """
        <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings"
            xmlns:m="urn:3gpp:mcsSettings:1.0"><entity id="urn:uuid:1">%s</entity></poc-settings>
        """;
    return PocSettings.read(body.formatted(entity).getBytes(UTF_8), null);
  }

  @Test
  void writesTheFormOfTheRfc() throws Exception {
    var settings = new PocSettings("urn:uuid:<1>", AnswerMode.AUTOMATIC, 3);
    byte[] body = settings.toBytes();
    Xmllint.assertValid("poc-settings.xsd", body);
    assertEquals("automatic", Xmllint.select("string(//*[local-name()='answer-mode'])", body));
    assertEquals("3", Xmllint.select("string(//*[local-name()='user-profile-index'])", body));
    assertEquals(settings, PocSettings.read(body, null));
  }

  @ParameterizedTest
  @CsvSource({
    "automatic,AUTOMATIC",
    "auto-answer,AUTOMATIC",
    "manual,MANUAL",
    "manual-answer,MANUAL"
  })
  void readsBothSpellingsOfTheAnswerMode(String text, AnswerMode mode) throws Exception {
    assertEquals(
        mode,
        read("<isb-settings/><am-settings><answer-mode> " + text + " </answer-mode></am-settings>")
            .answerMode());
  }

  @Test
  void readsTheIndexBareOrWrapped() throws Exception {
    String index = "<m:selected-user-profile-index> %s </m:selected-user-profile-index>";
    var expected = new PocSettings("urn:uuid:1", null, 2);
    assertEquals(expected, read(index.formatted("2")));
    assertEquals(expected, read(index.formatted("<m:user-profile-index>2</m:user-profile-index>")));
    assertEquals(new PocSettings("urn:uuid:1", null, null), read(""));
    assertEquals(
        "<selected-user-profile-index> is not a whole number: two",
        assertThrows(BodyException.class, () -> read(index.formatted("two"))).getMessage());
  }
}
