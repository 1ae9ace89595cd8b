package iwf.config;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.Addressee;
import iwf.core.directory.AnswerMode;
import iwf.core.directory.FloorRules;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.directory.PrivateProfile;
import iwf.core.directory.PrivateRules;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys of private calls. Their faults are in mistakes.txt. */
class PrivateCallSettingsTest extends Fixture {
  private static PrivateProfile profileOfA(Settings settings) {
    return settings
        .directory()
        .user(McpttId.of("sip:a@lmr.example.org"))
        .orElseThrow()
        .privateCalls();
  }

  @Test
  void hasDefaults() throws Exception {
    Settings settings = read(USUAL + "  - id: sip:a@lmr.example.org\nlimits:\nprivate_calls:\n");
    assertEquals(PrivateProfile.DEFAULT, profileOfA(settings));
    assertEquals(PrivateRules.DEFAULT, settings.privateCalls());
  }

  @Test
  void readsEveryKey() throws Exception {
    Settings settings =
        read(
            USUAL
                + """
                  - id: sip:a@lmr.example.org
                    answer: Manual
                    aliases:
                      - sip:command@lmr.example.org
                      - {id: sip:medic@mcptt.example.com, from: [sip:desk@mcptt.example.com]}
                    private_calls: {allowed: no, from: sip:alice@mcptt.example.com, duplex: true}
                    forwarding: {when: no-answer, after: 2.5s, to: sip:alice@mcptt.example.com}
                    may: [emergency, set-forwarding]
                limits: {immediate_forwardings: 1}
                private_calls:
                  {max_calls: 7, ring_time: 2m, max_duration: 1h, hang_time: 4s, max_talk: 5s, max_hold: 1s}
                """);
    McpttId alice = McpttId.of("sip:alice@mcptt.example.com");
    assertEquals(
        new PrivateProfile(
            AnswerMode.MANUAL,
            false,
            Set.of(alice),
            true,
            Map.of(
                McpttId.of("sip:command@lmr.example.org"), Set.of(),
                McpttId.of("sip:medic@mcptt.example.com"),
                    Set.of(McpttId.of("sip:desk@mcptt.example.com"))),
            new ForwardingRule(false, true, false, Duration.ofMillis(2500), Addressee.user(alice))),
        profileOfA(settings));
    FloorRules floor = PrivateRules.DEFAULT.floor();
    assertEquals(
        new PrivateRules(
            7,
            Duration.ofMinutes(2),
            Duration.ofHours(1),
            1,
            new FloorRules(
                Duration.ofSeconds(4),
                Duration.ofSeconds(5),
                Duration.ofSeconds(1),
                floor.queueSize(),
                floor.radioPriority(),
                floor.preemptPriority())),
        settings.privateCalls());
    assertEquals(List.of(), settings.warnings());
  }

  @ParameterizedTest
  @CsvSource({
    "immediate,   sip:b@lmr.example.org,       '',             false",
    "immediate,   sip:51@lmr.example.org,      '',             false",
    "unreachable, sip:command@lmr.example.org, '',             true",
    "unreachable, sip:desk@mcptt.example.com,  '',             false",
    "unreachable, sip:desk@mcptt.example.com,  to_alias: true, true"
  })
  void tellsAnAliasFromAUserWhereverItIsDefined(
      String when, String to, String more, boolean isAlias) throws Exception {
    String users =
        """
          - id: sip:a@lmr.example.org
            aliases: sip:command@lmr.example.org
            forwarding: {when: %s, to: %s, %s}
          - {id: sip:b@lmr.example.org, aliases: sip:command@lmr.example.org}
        """
            .formatted(when, to, more);
    Settings settings = read(USUAL + users);
    assertEquals(
        new ForwardingRule(
            when.equals("immediate"),
            false,
            when.equals("unreachable"),
            Duration.ofSeconds(15),
            new Addressee(McpttId.of(to), isAlias)),
        profileOfA(settings).forwarding());
    assertEquals(List.of(), settings.warnings());
  }

  @Test
  void warnsOfWhatCanHaveNoEffect() throws Exception {
    Settings settings =
        read(
            USUAL
                + """
                  - id: sip:p@mcptt.example.com
                    answer: auto
                    private_calls: {allowed: false}
                    forwarding: {when: immediate, to: sip:a@lmr.example.org}
                    aliases: sip:desk@mcptt.example.com
                    may: [emergency, set-forwarding]
                  - {id: sip:a@lmr.example.org, forwarding: {when: immediate, to: sip:x@lmr.example.org}}
                  - {id: sip:b@lmr.example.org, forwarding: {when: immediate, to: sip:x@lmr.example.org, to_alias: true}}
                """);
    String theirs =
        " has no effect on user 'sip:p@mcptt.example.com', whom county serves. Set it in that system.";
    assertEquals(
        List.of(
            "27: answer" + theirs,
            "28: private_calls" + theirs,
            "29: forwarding" + theirs,
            "32: users.forwarding.to 'sip:x@lmr.example.org' is no user or alias in this file, so forwarded calls will fail. Check its spelling, or add it under users.",
            "33: users.forwarding.to 'sip:x@lmr.example.org' is an alias that nobody holds, so forwarded calls will fail. Check its spelling, or add it to a user's aliases."),
        withoutFile(settings.warnings()));
  }
}
