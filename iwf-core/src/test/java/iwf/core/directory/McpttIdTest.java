package iwf.core.directory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class McpttIdTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SIP:Alice@Example.ORG",
        " sip:Alice@example.org:5060;user=phone\n",
        "sips:%41lice@example.org"
      })
  void spellingsOfOneIdentityAreEqual(String spelling) {
    assertEquals("sip:Alice@example.org", McpttId.of(spelling).toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"alice", "sip:example.org", "sip:a b@x", "sip:a@x\r\nTo: y", "sip:<a>@x", "tel:1"})
  void whatIsNoIdentityOrCouldBreakAHeaderIsRefused(String text) {
    assertEquals(Optional.empty(), McpttId.parse(text));
  }

  @Test
  void anEscapedLineBreakStaysEscaped() {
    assertEquals("sip:a%0D%0Ab@x", McpttId.of("sip:a%0d%0ab@x").toString());
  }

  @Test
  void anIdentityFitsAFloorControlField() {
    assertTrue(McpttId.parse("sip:" + "a".repeat(249) + "@x").isPresent());
    assertTrue(McpttId.parse("sip:" + "a".repeat(250) + "@x").isEmpty());
  }
}
