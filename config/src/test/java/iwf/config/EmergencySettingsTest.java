package iwf.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.directory.Standing;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The keys of emergencies and group control. Their faults are in mistakes.txt. */
class EmergencySettingsTest extends Fixture {
  private static final McpttId A = McpttId.of("sip:a@lmr.example.org");

  private Settings userWith(String keys) throws Exception {
    return read(USUAL + "  - {id: sip:a@lmr.example.org, " + keys + "}\n");
  }

  @Test
  void readsAUsersStanding() throws Exception {
    Settings settings =
        userWith("organization: Fire & Rescue, tags: [Fire, ÉCOLE, 5], may: Emergency-Alert");
    assertEquals(
        new Standing(
            "Fire & Rescue", Set.of("fire", "école", "5"), Set.of(Permission.EMERGENCY_ALERT)),
        settings.directory().standingOf(A));
    assertEquals(List.of(), settings.warnings());
  }

  @Test
  void everyPermissionHasAWord() throws Exception {
    Settings settings =
        userWith(
            "may: [emergency, cancel-emergency, adhoc-alert, cancel-adhoc-alert, regroup, locate,"
                + " see-adhoc-participants, select-group, remote-call, set-forwarding, gateway-ue]");
    assertEquals(EnumSet.allOf(Permission.class), settings.directory().standingOf(A).may());
  }

  @Test
  void emergenciesAreTakenAwayInSilenceOnlyByAnEmptyList() throws Exception {
    assertEquals(Standing.DEFAULT, userWith("may: ").directory().standingOf(A));
    Settings none = userWith("may: []");
    assertEquals(Set.of(), none.directory().standingOf(A).may());
    assertEquals(List.of(), none.warnings());
    assertEquals(
        List.of(
            "26: may replaces the default, so user 'sip:a@lmr.example.org' cannot raise an emergency. Add emergency to the list, unless that is meant."),
        withoutFile(userWith("may: [cancel-emergency]").warnings()));
  }

  @Test
  void aGroupCanRequireRadiosAndRadioSystems() throws Exception {
    String groups =
        """
          - id: sip:all@lmr.example.org
            talkgroups: {p25: 2, repeater: 1}
            emergency_time_limit: 10m
            acknowledged_setup: {required_systems: [p25]}
            members:
              - {id: sip:a@lmr.example.org, required: true}
              - {id: sip:52@lmr.example.org, required: true}
              - {id: sip:repeater@lmr.example.org, required: true}
          - {id: sip:template@lmr.example.org, preconfigured: true}
        users: [{id: sip:a@lmr.example.org, units: {p25: 51}}]
        """;
    Settings settings = read(usual("{repeater: 1}", "{p25: 3}").replace("users:\n", groups));
    GroupProfile all = settings.directory().groups().get(2);
    assertEquals(Set.of("p25", "repeater"), all.call().requiredSystems());
    assertEquals(Set.of(A, McpttId.of("sip:52@lmr.example.org")), all.members().keySet());
    assertEquals(Duration.ofMinutes(10), all.call().emergencyLimit());
    assertFalse(all.preconfigured());
    assertTrue(settings.directory().groups().get(3).preconfigured());
    assertEquals(List.of(), settings.warnings());
  }

  @Test
  void warnsOfMembersAndTalkgroupsThatDoNothing() throws Exception {
    String more =
        """
        com, sip:repeater@lmr.example.org,
              sip:nobody@lmr.example.org]
          - {id: sip:template@lmr.example.org, preconfigured: true, talkgroups: {p25: 2}}\
        """;
    assertEquals(
        List.of(
            "24: this member is a radio system's talker, which is in the group by its talkgroup. Add required: true, or remove it.",
            "25: this member is in our domain and has no radio. Check its spelling, or give it units under users.",
            "26: group 'sip:template@lmr.example.org' is preconfigured, so it takes no calls from its talkgroups. Remove one of the two."),
        withoutFile(read(usual("com]", more)).warnings()));
  }
}
