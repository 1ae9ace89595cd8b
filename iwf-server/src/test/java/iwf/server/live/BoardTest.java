package iwf.server.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import iwf.core.alert.Alert;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.directory.McpttId;
import iwf.lmr.api.Urgency;
import iwf.server.meters.Sighting;
import iwf.server.store.Emergency;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class BoardTest {
  private static final McpttId FIRE = Sites.group(0);
  private static final McpttId ENGINE = McpttId.of("sip:engine5@lmr.example.org");
  private static final McpttId MEDIC = McpttId.of("sip:medic2@lmr.example.org");

  private final Map<String, Emergency> disk = new LinkedHashMap<>();
  private Board board = restart();

  private Board restart() {
    return new Board(
        Sites.withGroups(2),
        List.copyOf(disk.values()),
        (id, emergency) -> disk.compute(id, (key, before) -> emergency.orElse(null)),
        InstantSource.fixed(Instant.EPOCH));
  }

  private static Alert alert(McpttId user) {
    return Alert.of(FIRE, News.raising(user, null, Particulars.of(Particulars.Scope.GROUP)), null);
  }

  private List<String> emergencies() {
    return board.views(Topic.EMERGENCIES).stream()
        .map(Views.Emergency.class::cast)
        .map(
            one ->
                one.user().name()
                    + (one.active() ? " active" : " over")
                    + (one.acknowledged() == null ? "" : " seen"))
        .toList();
  }

  private void acknowledgeAll() {
    List.copyOf(disk.values()).forEach(one -> board.emergencies().acknowledge(one, "shift"));
  }

  private Views.Group fire() {
    return (Views.Group) board.view(Topic.GROUPS.item(FIRE)).orElseThrow();
  }

  @Test
  void anEmergencyThatComesAndGoesUnseenStaysEvenThroughARestart() {
    board.see(new Sighting.AlertStands(alert(ENGINE), true));
    board.see(new Sighting.AlertEnded(alert(ENGINE)));
    board = restart();
    board.emergencies().forgetSettled();
    assertEquals(List.of("engine5 over"), emergencies());

    acknowledgeAll();
    assertEquals(List.of(), emergencies());
    assertEquals(Map.of(), disk);
  }

  @Test
  void anAcknowledgementOutlastsARestartButNotANewEmergency() {
    board.see(new Sighting.AlertStands(alert(ENGINE), true));
    board.see(new Sighting.ConditionChanged(FIRE, Urgency.EMERGENCY, MEDIC));
    acknowledgeAll();

    board = restart();
    board.see(new Sighting.AlertStands(alert(ENGINE), false));
    board.see(new Sighting.ConditionChanged(FIRE, Urgency.EMERGENCY, null));
    assertEquals(List.of("engine5 active seen", "medic2 active seen"), emergencies());

    board = restart();
    board.see(new Sighting.AlertStands(alert(ENGINE), true));
    board.see(new Sighting.ConditionChanged(FIRE, Urgency.EMERGENCY, MEDIC));
    assertEquals(List.of("engine5 active", "medic2 active"), emergencies());
  }

  @Test
  void aSecondUserInAnAcknowledgedEmergencyIsNews() {
    board.see(new Sighting.ConditionChanged(FIRE, Urgency.EMERGENCY, ENGINE));
    acknowledgeAll();
    board.see(new Sighting.ConditionChanged(FIRE, Urgency.EMERGENCY, MEDIC));
    assertEquals(List.of("engine5 active seen", "medic2 active"), emergencies());

    board.see(new Sighting.ConditionChanged(FIRE, Urgency.EMERGENCY, ENGINE));
    board.see(new Sighting.CallEnded(FIRE));
    assertEquals(List.of("medic2 active"), emergencies());
  }

  @Test
  void onlyEmergenciesThatAreOverMakeRoom() {
    board.see(new Sighting.AlertStands(alert(ENGINE), true));
    for (int i = 0; i < Emergencies.MAX_OVER + 5; i++) {
      Alert passing = alert(McpttId.of("sip:" + i + "@lmr.example.org"));
      board.see(new Sighting.AlertStands(passing, true));
      board.see(new Sighting.AlertEnded(passing));
    }
    assertEquals(List.of("engine5 active", "5 over"), emergencies().subList(0, 2));
    assertEquals(Emergencies.MAX_OVER + 1, disk.size());
  }

  @Test
  void theLateEndOfATalkerWhoWasCutOffLeavesTheNewOne() {
    board.see(new Sighting.TalkStarted(FIRE, MEDIC, null));
    board.see(new Sighting.TalkStarted(FIRE, ENGINE, "p25"));
    board.see(new Sighting.TalkEnded(FIRE, MEDIC, null));
    assertEquals(ENGINE, fire().talker().user().id());

    board.see(new Sighting.TalkEnded(FIRE, ENGINE, "p25"));
    assertNull(fire().talker());
    assertEquals(ENGINE, fire().lastTalker().user().id());
    assertEquals(0, board.talking().count());
  }

  @Test
  void aTemporaryGroupIsThereOnlyWhileItIsInUse() {
    board.see(new Sighting.CallStarted(Sites.group(9), ENGINE));
    assertEquals(3, board.views(Topic.GROUPS).size());
    board.see(new Sighting.CallEnded(Sites.group(9)));
    assertEquals(2, board.items(Topic.GROUPS).count());
  }

  @Test
  void aReloadChangesOnlyWhatItTouches() {
    board.arrange(Sites.withGroups(3));
    assertEquals(Set.of(Topic.GROUPS.item(Sites.group(2))), board.takeChanges());
    board.arrange(Sites.withGroups(2));
    assertEquals(Set.of(Topic.GROUPS.item(Sites.group(2))), board.takeChanges());
  }

  @Test
  void anMcpttSystemIsDownUntilItAnswers() {
    Supplier<Views.Link.State> state = () -> ((Views.Link) board.views(Topic.LINKS).get(0)).state();
    assertEquals(Views.Link.State.DOWN, state.get());
    board.see(new Sighting.ServerLink("county", true));
    assertEquals(Views.Link.State.UP, state.get());
  }
}
