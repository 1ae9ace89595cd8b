package iwf.config;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;

import iwf.config.Settings.Address;
import iwf.config.Settings.Server;
import iwf.core.directory.CallRules;
import iwf.core.directory.FloorRules;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.directory.PrivateProfile;
import iwf.core.directory.RadioSystem;
import iwf.core.directory.Standing;
import iwf.core.directory.UserProfile;
import iwf.lmr.api.RadioAdapter;
import iwf.security.LinkPolicy;
import iwf.security.Secret;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What good files mean. */
class SettingsFileTest extends Fixture {
  private static final McpttId GATEWAY = McpttId.of("sip:iwf@lmr.example.org");
  private static final McpttId ALICE = McpttId.of("sip:alice@mcptt.example.com");

  @Test
  void threeSectionsAreEnough() throws Exception {
    Settings settings = read(MINIMAL + "admin:\ngroups: []\nusers: ~\n");
    assertEquals(
        new Settings.Gateway("lmr.example.org", GATEWAY, folder.resolve("state")),
        settings.gateway());
    assertEquals(List.of(new Address("udp", "127.0.0.1", 5060)), settings.sip().listen());
    assertEquals(
        "Media[address=/127.0.0.1, firstPort=20000, lastPort=20999]", settings.media().toString());
    assertNull(settings.admin());
    assertEquals(List.of(), settings.warnings());
  }

  @Test
  void fillsInDefaults() throws Exception {
    Settings settings = read(USUAL);
    String psi = "sip:psi@mcptt.example.com";
    assertEquals(
        List.of(
            new Server(
                "county",
                List.of(new Address("udp", "127.0.0.1", 5070)),
                "mcptt.example.com",
                psi,
                psi,
                List.of(),
                ofSeconds(5),
                Duration.ofMinutes(30),
                List.of("amr-wb", "amr-wb-octet-aligned"),
                2,
                true,
                true,
                new Settings.Priorities("mcpttp.0", "mcpttp.10", "mcpttp.15"),
                LinkPolicy.PLAIN,
                null)),
        settings.servers());
    assertEquals(
        new RadioSystem("p25", TRUNKED, McpttId.of("sip:p25@lmr.example.org"), 9999),
        settings.radios().get(0).system());
    assertEquals(0.0, settings.radios().get(0).gainToRadio());
    assertEquals(255, settings.directory().system("repeater").defaultUnit());
    assertEquals(
        List.of(
            new GroupProfile(
                McpttId.of("sip:fire@mcptt.example.com"),
                "fire",
                "county",
                GroupType.PREARRANGED,
                true,
                false,
                Map.of("p25", 1),
                GATEWAY,
                Map.of(),
                new FloorRules(
                    Duration.ofSeconds(30),
                    Duration.ofMinutes(3),
                    Duration.ofSeconds(6),
                    10,
                    1,
                    10),
                CallRules.DEFAULT,
                false),
            new GroupProfile(
                McpttId.of("sip:ems@lmr.example.org"),
                "ems",
                null,
                GroupType.PREARRANGED,
                true,
                false,
                Map.of("repeater", 1),
                GATEWAY,
                Map.of(ALICE, Member.plain(ALICE)),
                FloorRules.DEFAULT,
                CallRules.DEFAULT,
                false)),
        settings.directory().groups());
    assertEquals(List.of(), settings.warnings());
  }

  @Test
  void readsEveryKey() throws Exception {
    Settings settings =
        read(
            """
            version: 1
            gateway: {domain: LMR.example.org, identity: sip:gw@lmr.example.org, state: ../kept}
            sip:
              listen: [udp://127.0.0.1:5060, tcp://127.0.0.1:5060, "udp://[::1]:5060"]
            media: {address: "::1", ports: 20001 - 20003}
            admin: {listen: http://localhost:20002/, token: s3cret}
            mcptt:
              county:
                address: [TCP://Main.invalid:5070, udp://127.0.0.010:5070]
                domain: mcptt.example.com
                controlling: sip:c@mcptt.example.com
                participating: sip:mcptt.example.com:5080;lr
                other_hosts: [edge.invalid, 127.0.0.3]
                probe_interval: 1.5s
                session_expires: 2m
                codecs: [PCMA, amr-wb]
                amr_mode: 6.6
                talker_in_floor_request: false
                call_as: gateway
                resource_priority: {normal: mcptt.0, emergency: MCPTT.15}
            radios:
              p25:
                adapter: trunked
                talker: sip:someone@lmr.example.org
                default_unit: 0100
                gain: {from_radio: +6dB, to_radio: -3.5}
                listen: udp://127.0.0.1:5062
                peer: udp://rfss.invalid:4123
                wacn: 00002
                slots: 3
                strict: yes
                heartbeat: 500ms
            groups:
              - {id: sip:fire@mcptt.example.com, type: chat, talkgroups: {p25: 2}, affiliate_as: sip:fire@lmr.example.org, hang_time: 1s}
              - id: sip:ems@lmr.example.org
                name: EMS north
                enabled: false
                broadcast: true
                talkgroups: {p25: 010}
                hang_time: 1s
                max_talk: 2s
                max_hold: 3s
                queue_size: 4
                radio_priority: 5
                preempt_priority: 255
                max_participants: 7
                max_duration: 1h
                ends_with_originator: true
                acknowledged_setup: {timeout: 9s, minimum: 2, on_timeout: abandon}
                members:
                  - {id: sip:alice@mcptt.example.com, priority: 0, required: true, receive_only: true, may_join: false}
                  - {id: sip:bob@mcptt.example.com, affiliated: always, receive_only: true, may_start: false}
            users:
              - {id: sip:alice@mcptt.example.com, name: Alice, units: {p25: 0051}, priority: 12}
            """);

    assertEquals(
        new Settings.Gateway(
            "lmr.example.org", McpttId.of("sip:gw@lmr.example.org"), folder.resolveSibling("kept")),
        settings.gateway());
    assertEquals(
        "[udp://127.0.0.1:5060, tcp://127.0.0.1:5060, udp://[0:0:0:0:0:0:0:1]:5060]",
        settings.sip().listen().toString());
    assertEquals(
        new Settings.Admin(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 20002),
            null,
            List.of(
                new Settings.Admin.Token(
                    "admin", Settings.Admin.Role.OPERATOR, new Secret("s3cret")))),
        settings.admin());
    assertFalse(settings.toString().contains("s3cret"));
    assertEquals(
        new Server(
            "county",
            List.of(
                new Address("tcp", "main.invalid", 5070), new Address("udp", "127.0.0.10", 5070)),
            "mcptt.example.com",
            "sip:c@mcptt.example.com",
            "sip:mcptt.example.com:5080;lr",
            List.of("edge.invalid", "127.0.0.3"),
            ofMillis(1500),
            Duration.ofMinutes(2),
            List.of("pcma", "amr-wb"),
            0,
            false,
            false,
            new Settings.Priorities("mcptt.0", "mcpttp.10", "mcptt.15"),
            LinkPolicy.PLAIN,
            null),
        settings.servers().get(0));
    List<Object> adapterKeys =
        List.of(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 5062),
            InetSocketAddress.createUnresolved("rfss.invalid", 4123),
            "00002",
            3,
            true,
            ofMillis(500));
    Supplier<RadioAdapter> adapters = settings.radios().get(0).adapters();
    assertEquals(new Adapter(TRUNKED, adapterKeys), adapters.get(), "a restart reads the same");
    assertEquals(
        new Settings.Radio(
            new RadioSystem("p25", TRUNKED, McpttId.of("sip:someone@lmr.example.org"), 100),
            "trunked",
            adapters,
            6,
            -3.5),
        settings.radios().get(0));

    GroupProfile theirs = settings.directory().groups().get(0);
    assertEquals(GroupType.CHAT, theirs.type());
    assertEquals(McpttId.of("sip:fire@lmr.example.org"), theirs.affiliateAs());
    McpttId bob = McpttId.of("sip:bob@mcptt.example.com");
    assertEquals(
        new GroupProfile(
            McpttId.of("sip:ems@lmr.example.org"),
            "EMS north",
            null,
            GroupType.PREARRANGED,
            false,
            true,
            Map.of("p25", 10),
            settings.gateway().identity(),
            Map.of(
                ALICE,
                new Member(ALICE, 0, true, false, true, true, false),
                bob,
                new Member(bob, 1, false, true, true, false, true)),
            new FloorRules(ofSeconds(1), ofSeconds(2), ofSeconds(3), 4, 5, 255),
            new CallRules(7, Duration.ofHours(1), true, ofSeconds(9), 2, true, Set.of(), null),
            false),
        settings.directory().groups().get(1));
    assertEquals(
        new UserProfile(
            ALICE,
            "Alice",
            Map.of("p25", 51),
            OptionalInt.of(12),
            PrivateProfile.DEFAULT,
            Standing.DEFAULT),
        settings.directory().user(ALICE).orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "00002",
        "1E5",
        "no",
        "null",
        "~",
        "0x1F",
        "1_000",
        "12:30",
        "2024-01-02",
        ".inf",
        "$5"
      })
  void aNameStaysText(String name) throws Exception {
    Settings settings = read(USUAL + "  - id: " + ALICE + "\n    name: " + name + "\n");
    assertEquals(name, settings.directory().user(ALICE).orElseThrow().name());
  }

  @Test
  void readsTheEnvironmentInsideScalarsAndNeverAsYaml() throws Exception {
    environment.putAll(Map.of("HOST", "127.0.0.2", "UNIT", "7", "NAME", "a: [b] # $1 \\ ${UNIT}"));
    Settings settings =
        read(
            usual("udp://127.0.0.1:5060", "[udp://${HOST}:506${UNIT}]")
                + "  - {id: "
                + ALICE
                + ", name: ${NAME} $${NAME}, units: {p25: ${UNIT}}} # ${UNSET}\n");
    assertEquals(List.of(new Address("udp", "127.0.0.2", 5067)), settings.sip().listen());
    assertEquals(
        new UserProfile(
            ALICE,
            "a: [b] # $1 \\ ${UNIT} ${NAME}",
            Map.of("p25", 7),
            OptionalInt.empty(),
            PrivateProfile.DEFAULT,
            Standing.DEFAULT),
        settings.directory().user(ALICE).orElseThrow());
  }

  @Test
  void anchorsAndMergeKeysShareSettings() throws Exception {
    Settings settings =
        read(
            MINIMAL
                + """
            groups:
              - &first {id: sip:a@lmr.example.org, hang_time: 5s, members: &crew [sip:m@lmr.example.org]}
              - {id: sip:b@lmr.example.org, <<: *first}
              - {id: sip:c@lmr.example.org, members: *crew}
            """);
    List<GroupProfile> groups = settings.directory().groups();
    assertEquals(List.of("a", "b", "c"), groups.stream().map(GroupProfile::name).toList());
    assertEquals(ofSeconds(5), groups.get(1).floor().hangTime());
    assertEquals(1, groups.get(2).members().size());
  }

  @Test
  void warnsOfWhatIsLegalButDoubtful() throws Exception {
    Settings settings =
        read(
            usual(
                "users:",
                """
              - {id: sip:a@mcptt.example.com}
              - {id: sip:b@lmr.example.org, talkgroups: {p25: 2}}
              - {id: sip:c@lmr.example.org, talkgroups: {p25: 3}, type: chat, members: [sip:m@mcptt.example.com], acknowledged_setup: {minimum: 3}}
            users:
              - id: sip:engine5@lmr.example.org
                name: Engine #5
                units: {p25: 9999}
            """));
    assertEquals(
        List.of(
            "25: group 'sip:a@mcptt.example.com' has no talkgroups, so no radio will hear it. Add some, as in talkgroups: {system: 1}.",
            "26: group 'sip:b@lmr.example.org' has no members, so no phone can use it. List them under members.",
            "27: group 'sip:c@lmr.example.org' has too few members to reach its minimum. Lower it, or add members.",
            "27: group 'sip:c@lmr.example.org' is a chat group, which invites nobody and so waits for nobody. Remove required and acknowledged_setup.",
            "30: # starts a comment, so the name ends before it. Put the name in quotes to keep all of it.",
            "31: users.units.p25 '9999' is that system's default_unit, so radios will take every phone with no unit id for this user. Change one of the two."),
        withoutFile(settings.warnings()));
  }

  @Test
  void aRadiosWordsAreHeldForAsLongAsACallWaitsOrElseTheOperatorIsWarned() throws Exception {
    String waiting = "    talkgroups: {repeater: 1}\n    acknowledged_setup: {timeout: %s}\n";
    Settings covered = read(usual("    talkgroups: {repeater: 1}\n", waiting.formatted("8s")));
    assertEquals(Duration.ofSeconds(9), covered.directory().groups().get(1).floor().maxHold());
    assertEquals(List.of(), covered.warnings());
    assertEquals(
        List.of(
            "22: group 'sip:ems@lmr.example.org' can wait for required members longer than it holds a radio's words. Make acknowledged_setup.timeout shorter than max_hold, which is 10s at most."),
        withoutFile(
            read(usual("    talkgroups: {repeater: 1}\n", waiting.formatted("20s"))).warnings()));
  }

  @Test
  void warnsOfAGroupThatIsNamedLikeItsRadioSystem() throws Exception {
    assertEquals(
        List.of(
            "22: group 'sip:repeater@lmr.example.org' is also radios.repeater.talker, so it will be named as a caller. Change one of the two."),
        withoutFile(read(usual("sip:ems@", "sip:repeater@")).warnings()));
  }

  @Test
  void readsAHundredThousandUsers() throws Exception {
    StringBuilder text = new StringBuilder(USUAL);
    for (int unit = 100_001; unit <= 200_000; unit++) {
      text.append("  - id: sip:u" + unit + "@lmr.example.org\n    units: {p25: " + unit + "}\n");
    }
    Settings settings = read(text.toString());
    assertEquals(100_000, settings.directory().userCount());
    assertEquals(
        200_000,
        settings
            .directory()
            .unitOf(settings.directory().system("p25"), McpttId.of("sip:u200000@lmr.example.org")));
  }
}
