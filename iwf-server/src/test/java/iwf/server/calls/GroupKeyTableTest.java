package iwf.server.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.config.Gmks;
import iwf.core.directory.McpttId;
import iwf.core.regroup.Regroup;
import iwf.core.regroup.RegroupStore;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.security.SharedKey;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class GroupKeyTableTest {
  private static final McpttId FIRE = McpttId.of("sip:fire@lmr.example.org");
  private static final McpttId TEMPLATE = McpttId.of("sip:template@lmr.example.org");
  private static final McpttId TEMPORARY = McpttId.of("sip:storm@lmr.example.org");
  private static final List<SharedKey> OF_TEMPLATE =
      List.of(SharedKey.random(SharedKey.Purpose.GMK));
  private static final List<SharedKey> AD_HOC = List.of(SharedKey.random(SharedKey.Purpose.GMK));

  private final GroupKeyTable table =
      new GroupKeyTable(new Gmks(Map.of(FIRE, List.of(), TEMPLATE, OF_TEMPLATE), AD_HOC));

  private List<SharedKey> keysOf(McpttId group, Constituent through) {
    return table.of(
        new Invitation(group, FIRE, null, null, null, false, null, Indicators.NONE, through));
  }

  @Test
  void aRegroupHasItsPreconfiguredGroupsKeysFromARestartUntilItsRemoval() {
    Regroup regroup = new Regroup(TEMPORARY, TEMPLATE, List.of(FIRE), List.of());
    Constituent fire = new Constituent(FIRE, Constituent.Leg.MEMBER);
    RegroupStore store =
        table.following(
            new RegroupStore() {
              @Override
              public List<Row> saved() {
                return List.of(new Row(regroup, true, Set.of()));
              }

              @Override
              public void save(Row row, Consumer<Boolean> done) {}
            });
    assertEquals(OF_TEMPLATE, keysOf(TEMPORARY, fire));
    assertEquals(OF_TEMPLATE, keysOf(TEMPORARY, null));

    store.save(new RegroupStore.Row(regroup, false, Set.of()), saved -> {});
    assertEquals(List.of(), keysOf(TEMPORARY, fire));
  }

  @Test
  void onlyAGroupThatTheSettingsDoNotNameHasTheAdHocKeys() {
    assertEquals(AD_HOC, keysOf(TEMPORARY, null));
    assertEquals(List.of(), keysOf(FIRE, null));
  }
}
