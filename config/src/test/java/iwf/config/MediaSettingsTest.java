package iwf.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import iwf.security.LinkPolicy;
import iwf.security.LocalKms;
import iwf.security.Protection;
import iwf.security.SharedKey;
import java.nio.file.Files;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The keys of protected speech, and of NAT. */
class MediaSettingsTest extends Fixture {
  private static final McpttId FIRE = McpttId.of("sip:fire@mcptt.example.com");
  private static final String KEY = "000102030405060708090a0b0c0d0e0f";
  private static final String GMK = "{id: 00000001, key: " + KEY + "}";

  private static String link(String keys) {
    return usual("  county:\n", "  county:\n" + keys.indent(4));
  }

  private static String fireWith(String gmk) {
    return usual("{p25: 1}\n", "{p25: 1}\n    gmk: " + gmk + "\n");
  }

  @Test
  void readsNat() throws Exception {
    LinkPolicy policy =
        read(link("latching: true\nadvertise: 203.0.113.5")).servers().get(0).policy();
    assertTrue(policy.latching());
    assertEquals("203.0.113.5", policy.advertised().getHostAddress());
    assertTrue(
        faults(link("advertise: 0.0.0.0"))
            .get(0)
            .contains("is not an IP address that peers can send to"));
  }

  @Test
  void eachGroupThatReachesAProtectingSystemNeedsAKey() throws Exception {
    String radiosOnly = "  - {id: sip:local@lmr.example.org, talkgroups: {p25: 2}}\nusers:";
    List<String> faults = faults(link("protect: speech").replace("users:", radiosOnly));

    assertEquals(2, faults.size(), faults::toString);
    assertTrue(
        faults
            .get(0)
            .contains("sip:fire@mcptt.example.com' has no key, and 'county' protects speech"),
        faults::toString);
    assertTrue(faults.get(1).contains("sip:ems@lmr.example.org"));
  }

  @Test
  void adHocGroupsWithNoKeyAreWarnedOf() throws Exception {
    String keyed =
        link("protect: speech").replace("    talkgroups:", "    gmk: " + GMK + "\n    talkgroups:");
    assertEquals(Set.of(Protection.SPEECH), read(keyed).servers().get(0).policy().protections());
    assertTrue(read(keyed).warnings().toString().contains("ad hoc groups have no key"));

    Settings settings = read(keyed + "emergencies: {adhoc_gmk: " + GMK + "}\n");
    assertEquals(List.of(), settings.warnings());
    assertEquals(1, settings.gmks().adHoc().get(0).id());
    assertFalse(settings.toString().contains(KEY));
  }

  @Test
  void readsAListOfKeysInItsOrderWrittenOrWrapped() throws Exception {
    SharedKey wrapped = SharedKey.random(SharedKey.Purpose.GMK);
    LocalKms kms = LocalKms.create("kms.example.org");
    kms.issue(folder.resolve("keys"), Instant.now(), 2, "sip:iwf@lmr.example.org");
    Files.writeString(
        folder.resolve("fire.mikey"),
        "\uFEFF" + kms.wrap(wrapped, "sip:iwf@lmr.example.org", Instant.now()) + "\r\n");
    String text = fireWith("[{message_file: fire.mikey}, " + GMK + "]");

    assertEquals(
        List.of(wrapped, new SharedKey(1, HexFormat.of().parseHex(KEY), new byte[0])),
        read(text + "keys: keys\n").gmks().byGroup().get(FIRE));
    assertTrue(faults(text).get(0).contains("cannot be opened, because we have no key set"));
  }

  @Test
  void aFaultyKeyIsNamedAndNotShown() {
    Map.of(
            GMK.replace("00000001", "30000001"),
            "is not the id of a GMK",
            "[" + GMK + ", " + GMK + "]",
            "has key 00000001 twice",
            GMK.replace(KEY, KEY + "0"),
            "does not give 32 hexadecimal digits",
            "{message_file: absent.mikey}",
            "does not exist",
            KEY,
            "should hold keys")
        .forEach(
            (gmk, cause) -> {
              String faults = faults(fireWith(gmk)).toString();
              assertTrue(faults.contains(cause), faults);
              assertFalse(faults.contains(KEY), faults);
            });
  }
}
