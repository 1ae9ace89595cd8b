package iwf.server.store;

import static iwf.core.directory.ForwardingRule.NONE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.Addressee;
import iwf.core.directory.Directory;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.directory.PrivateProfile;
import iwf.core.directory.Standing;
import iwf.core.directory.UserProfile;
import iwf.core.forwarding.RuleStore;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SavedRulesTest extends StateFolder {
  private static final McpttId ENGINE = McpttId.of("sip:engine5@lmr.example.org");
  private static final McpttId UNIT = McpttId.of("sip:51@lmr.example.org");
  private static final ForwardingRule TO_CHIEF =
      immediatelyTo(McpttId.of("sip:chief@mcptt.example.com"));
  private static final ForwardingRule TO_COMMAND =
      new ForwardingRule(
          false,
          true,
          true,
          Duration.ofMillis(2500),
          new Addressee(McpttId.of("sip:command@lmr.example.org"), true));
  private static final Directory NOBODY =
      new Directory("lmr.example.org", List.of(), List.of(), List.of());

  private static ForwardingRule immediatelyTo(McpttId target) {
    return new ForwardingRule(true, false, false, NONE.after(), Addressee.user(target));
  }

  private static Directory roster(McpttId user, ForwardingRule rule) {
    PrivateProfile calls = new PrivateProfile(null, true, Set.of(), false, Map.of(), rule);
    return new Directory(
        NOBODY.domain(),
        List.of(),
        List.of(),
        List.of(new UserProfile(user, "", Map.of(), OptionalInt.empty(), calls, Standing.DEFAULT)));
  }

  private boolean save(Directory directory, McpttId user, ForwardingRule rule) throws IOException {
    try (Database database = open()) {
      CompletableFuture<Boolean> done = new CompletableFuture<>();
      SavedRules.load(database, directory, Runnable::run).save(user, rule, done::complete);
      return done.join();
    }
  }

  private Map<McpttId, ForwardingRule> restart(Directory directory) throws IOException {
    try (Database database = open()) {
      return SavedRules.load(database, directory, Runnable::run).saved();
    }
  }

  @Test
  void theLastRuleSurvivesARestartEvenIfItTurnsForwardingOff() throws Exception {
    Directory directory = roster(ENGINE, TO_CHIEF);
    assertEquals(Map.of(), restart(directory));
    for (ForwardingRule rule : List.of(TO_COMMAND, NONE)) {
      assertTrue(save(directory, ENGINE, rule));
      assertEquals(Map.of(ENGINE, rule), restart(directory));
    }
  }

  @Test
  void aLaterEditOfTheFileWinsForGood() throws Exception {
    assertTrue(save(roster(ENGINE, NONE), ENGINE, TO_COMMAND));
    assertEquals(Map.of(), restart(roster(ENGINE, TO_CHIEF)));
    assertEquals(Map.of(), restart(roster(ENGINE, NONE)));
  }

  @Test
  void theRuleOfARemovedUserWaitsForTheirReturn() throws Exception {
    assertTrue(save(roster(ENGINE, NONE), ENGINE, TO_COMMAND));
    assertEquals(Map.of(), restart(NOBODY));
    assertEquals(Map.of(ENGINE, TO_COMMAND), restart(roster(ENGINE, NONE)));
  }

  @Test
  void aRadioNeedsNoProfileAndMayGainOne() throws Exception {
    assertTrue(save(NOBODY, UNIT, TO_CHIEF));
    assertEquals(Map.of(UNIT, TO_CHIEF), restart(NOBODY));
    assertEquals(Map.of(UNIT, TO_CHIEF), restart(roster(UNIT, NONE)));
    assertEquals(Map.of(), restart(NOBODY));
  }

  @Test
  void boundsTheRulesOfRadiosWithNoProfile() throws Exception {
    assertTrue(save(NOBODY, UNIT, TO_CHIEF));
    edit(
        """
        WITH RECURSIVE units(n) AS (SELECT 2 UNION ALL SELECT n + 1 FROM units WHERE n < %d)
        INSERT INTO forwarding_rules
        SELECT 'sip:u' || n || '@lmr.example.org', 0, 0, 0, 0, 15000, NULL, 0, 0, 0, 0, 15000, NULL, 0 FROM units
        """
            .formatted(SavedRules.MAX_WITHOUT_PROFILE));
    assertFalse(save(NOBODY, ENGINE, TO_CHIEF));
    assertEquals(List.of("table_full"), drops);
    assertEquals(SavedRules.MAX_WITHOUT_PROFILE, restart(NOBODY).size());
    assertTrue(save(NOBODY, UNIT, TO_COMMAND));
    assertTrue(save(roster(ENGINE, NONE), ENGINE, TO_CHIEF));
  }

  @Test
  void textStaysText() throws Exception {
    McpttId odd = McpttId.of("sip:o'brien');--?@lmr.example.org");
    assertTrue(save(NOBODY, odd, immediatelyTo(odd)));
    assertEquals(Map.of(odd, immediatelyTo(odd)), restart(NOBODY));
  }

  @Test
  void tellsEveryOutcomeThroughTheExecutor() throws Exception {
    List<Runnable> replies = new CopyOnWriteArrayList<>();
    List<Boolean> outcomes = new ArrayList<>();
    Database database = open();
    RuleStore store = SavedRules.load(database, NOBODY, replies::add);
    store.save(UNIT, TO_CHIEF, outcomes::add);
    database.close();
    store.save(UNIT, TO_COMMAND, outcomes::add);
    assertEquals(List.of(), outcomes);
    replies.forEach(Runnable::run);
    assertEquals(List.of(true, false), outcomes);
  }

  @Test
  void refusesARowThatMakesNoSense() throws Exception {
    assertTrue(save(NOBODY, UNIT, TO_CHIEF));
    edit("UPDATE forwarding_rules SET target = 'chief'");
    String message = assertThrows(IOException.class, () -> restart(NOBODY)).getMessage();
    assertTrue(
        message.startsWith(file() + " is damaged (a forwarding rule names 'chief'"), message);
  }

  @Test
  void opensVersion1() throws Exception {
    try (InputStream script =
        Objects.requireNonNull(getClass().getResourceAsStream("version-1.sql"))) {
      edit(new String(script.readAllBytes(), StandardCharsets.UTF_8));
    }
    assertEquals(Map.of(ENGINE, TO_COMMAND, UNIT, TO_CHIEF), restart(roster(ENGINE, TO_CHIEF)));
  }
}
