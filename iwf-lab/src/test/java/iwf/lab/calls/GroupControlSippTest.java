package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.PATIENCE;
import static org.junit.jupiter.api.Assertions.assertFalse;

import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * SIPp is the caller, the members and the subscriber, on groups that the gateway controls. The
 * tests share one gateway, and each has a group of its own.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class GroupControlSippTest {
  private static final String EMERGENCY = flag("emergency-ind", true) + flag("alert-ind", false);
  private static final String CANCEL = flag("emergency-ind", false);
  private static final String ABSENT = "<non-acknowledged-user[^>]*><mcpttURI>sip:(\\w+)@";
  private static final String PRESENT = "<user entity=\"sip:(\\w+)@mcptt";
  private static final String USERS =
      """
      users:
        - {id: "sip:guest@mcptt.example.com", may: []}
        - {id: "sip:quiet@mcptt.example.com", may: [emergency-call]}
      groups:
        - {id: "sip:fire1@mcptt.example.com", talkgroups: {p25: 99}}
      """;

  /** What the members' server has logged, and no test has asked for yet. */
  private final List<Logged> unread = new ArrayList<>();

  private final StringBuilder groups = new StringBuilder();
  private int talkgroup;
  private Path folder;
  private Testbed testbed;
  private GatewayProcess gateway;
  private Sipp members;

  @RegisterExtension
  final AfterTestExecutionCallback showLog =
      context ->
          context.getExecutionException().ifPresent(failure -> System.err.println(gateway.log()));

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    group(
        "complete", "acknowledged_setup: {on_timeout: abandon}", "alice", "bob!", "carol!", "slow");
    group("proceed", "acknowledged_setup: {timeout: 2s}", "alice", "bob!", "slow!");
    group(
        "abandon",
        "acknowledged_setup: {timeout: 2s, on_timeout: abandon}",
        "alice",
        "bob",
        "slow!");
    group(
        "refused",
        "acknowledged_setup: {timeout: 1m, on_timeout: abandon}",
        "alice",
        "busy!",
        "slow");
    group("spared", "acknowledged_setup: {timeout: 1m}", "alice", "bob", "busy!");
    group("upgrade", "", "alice", "bob!");
    group("start", "", "alice", "guest");
    group("guarded", "", "alice", "bob", "carol");
    group("pending", "", "quiet", "bob");
    group("watched", "hang_time: 5s", "alice", "bob!", "carol!");
    this.folder = folder;
    testbed = new Testbed("amr-wb");
    members =
        new Sipp(folder, "members.xml", testbed.serverPort(), "-key floor_port " + FreePorts.one());
    String settings =
        testbed
            .settings()
            .replace(
                "probe_interval: 1s", "resource_priority: {normal: mcptt.1, emergency: mcptt.14}");
    gateway = testbed.startGateway(folder, settings + USERS + groups);
    gateway.awaitLog("county is up", 1, PATIENCE);
    gateway.awaitLog(" is registered", talkgroup + 1, PATIENCE);
  }

  /** A member whose name ends in "!" is required. */
  private void group(String name, String rule, String... users) {
    groups.append(
        "  - id: sip:%s@lmr.example.org\n    talkgroups: {p25: %d}\n    %s\n    members:\n"
            .formatted(name, ++talkgroup, rule));
    for (String user : users) {
      groups.append(
          "      - {id: \"%s\", affiliated: always, required: %s}\n"
              .formatted(McpttSystem.id(user.replace("!", "")), user.endsWith("!")));
    }
  }

  @AfterAll
  void stop() {
    try {
      testbed.close();
    } finally {
      members.close();
    }
    assertFalse(gateway.log().contains(" ERROR "), gateway.log());
  }

  private static String flag(String name, boolean value) {
    return "<%s type=\"Normal\"><mcpttBoolean>%s</mcpttBoolean></%s>".formatted(name, value, name);
  }

  private Sipp run(String scenario, String arguments, Map<String, String> keys) throws IOException {
    return new Sipp(
        folder,
        scenario,
        FreePorts.one(),
        "%s-key floor_port %d -m 1 127.0.0.1:%d"
            .formatted(arguments, FreePorts.one(), testbed.sipPort()),
        keys);
  }

  /** Makes a call to its end, and gives the first so many messages that the caller logged. */
  private List<Logged> call(
      int messages, String user, String group, String first, String... changes) throws Exception {
    boolean changed = changes.length > 0;
    Map<String, String> keys =
        Map.of(
            "user",
            user,
            "group",
            group,
            "first",
            first,
            "second",
            changed ? changes[0] : "",
            "third",
            changed ? changes[1] : "");
    try (Sipp caller = run("group-call.xml", changed ? "-set changes 1 " : "", keys)) {
      List<Logged> logged = new ArrayList<>();
      while (logged.size() < messages) {
        logged.add(caller.awaitMessage());
      }
      caller.assertEveryCallPassed();
      return logged;
    }
  }

  private Logged answerTo(String user, String group, String indicators) throws Exception {
    return call(1, user, group, indicators).get(0);
  }

  private Logged invitation(String user, String group) throws Exception {
    return take(one ->
            one.text().contains("<mcpttURI>sip:" + user + "@")
                && one.text().contains("<mcpttURI>sip:" + group + "@"))
        .assertStarts("INVITE ");
  }

  private Logged after(Logged earlier) throws Exception {
    return take(one -> one.callId().equals(earlier.callId()));
  }

  private Logged take(Predicate<Logged> wanted) throws Exception {
    for (int i = 0; ; i++) {
      if (i == unread.size()) {
        unread.add(members.awaitMessage());
      }
      if (wanted.test(unread.get(i))) {
        return unread.remove(i);
      }
    }
  }

  @Test
  void startsOnceTheRequiredMembersHaveAnswered() throws Exception {
    answerTo("alice", "complete", "").assertStatus(200).assertAll("Warning: (.*)");
    invitation("bob", "complete").assertAll("Resource-Priority: (.*)");
    invitation("carol", "complete");
  }

  @Test
  void proceedsAfterTng1AndListsWhoIsMissing() throws Exception {
    List<Logged> got = call(2, "alice", "proceed", "");
    got.get(0).assertStatus(200).assertWarning(111);
    got.get(1).assertHeader("Info-Package", "g.3gpp.mcptt-info").assertAll(ABSENT, "slow");
  }

  @Test
  void abandonsAfterTng1WithByeAndCancel() throws Exception {
    answerTo("alice", "abandon", "")
        .assertStatus(480)
        .assertWarning(112)
        .assertAll("required group (\\w+)", "members");
    after(invitation("bob", "abandon")).assertStarts("BYE ");
    after(invitation("slow", "abandon")).assertStarts("CANCEL ");
  }

  @Test
  void forwardsARequiredMembersEarlyRefusal() throws Exception {
    answerTo("alice", "refused", "")
        .assertStatus(486)
        .assertWarning(112)
        .assertAll("required group (\\w+)", "member");
    after(invitation("slow", "refused")).assertStarts("CANCEL ");
  }

  @Test
  void proceedsBeforeTng1WhenAllButTheRefuserHaveAnswered() throws Exception {
    List<Logged> got = call(2, "alice", "spared", "");
    got.get(0).assertStatus(200).assertWarning(111);
    got.get(1).assertAll(ABSENT, "busy");
  }

  @Test
  void tellsTheOthersOfAnUpgradeAndOfItsEnd() throws Exception {
    call(3, "alice", "upgrade", "", EMERGENCY, CANCEL).forEach(answer -> answer.assertStatus(200));
    Logged leg = invitation("bob", "upgrade");
    after(leg)
        .assertElement("emergency-ind", true)
        .assertElement("mcptt-calling-user-id", McpttSystem.id("alice"))
        .assertHeader("Resource-Priority", "mcptt.14");
    after(leg).assertElement("emergency-ind", false).assertHeader("Resource-Priority", "mcptt.1");
  }

  @Test
  void invitesToAnEmergencyWhichNobodyElseMayCancel() throws Exception {
    answerTo("alice", "guarded", EMERGENCY).assertStatus(200);
    invitation("bob", "guarded")
        .assertElement("emergency-ind", true)
        .assertHeader("Resource-Priority", "mcptt.14");
    List<Logged> got = call(3, "carol", "guarded", EMERGENCY, CANCEL, flag("emergency-ind", true));
    got.get(1).assertStatus(403).assertElement("emergency-ind", true);
    got.get(2).assertStatus(403).assertWarning(150);
  }

  @Test
  void refusesWhatTheUserMayNotDeclareAndWhatMakesNoSense() throws Exception {
    answerTo("guest", "start", EMERGENCY)
        .assertStatus(403)
        .assertElement("emergency-ind", false)
        .assertElement("alert-ind", false);
    answerTo("guest", "start", flag("imminentperil-ind", true))
        .assertStatus(403)
        .assertElement("imminentperil-ind", false);
    answerTo("alice", "start", EMERGENCY + flag("imminentperil-ind", true))
        .assertStatus(403)
        .assertWarning(150);
  }

  @Test
  void takesTheCallAndSaysByInfoThatItsAlertWasRefused() throws Exception {
    List<Logged> got =
        call(2, "quiet", "pending", flag("emergency-ind", true) + flag("alert-ind", true));
    got.get(0).assertStatus(200).assertWarning(149);
    got.get(1).assertElement("emergency-ind", true).assertElement("alert-ind", false);
  }

  @Test
  void refusesAnInvitationThatIsNotFromAFocus() throws Exception {
    String group =
        "<mcptt-calling-group-id><mcpttURI>sip:fire1@mcptt.example.com</mcpttURI></mcptt-calling-group-id>";
    answerTo("alice", "iwf", group).assertStatus(403).assertWarning(104);
  }

  @Test
  void notifiesASubscriberUntilTheCallEnds() throws Exception {
    String session = answerTo("alice", "watched", "").contactUri();
    Map<String, String> keys = Map.of("session", session, "group", "watched", "user", "bob");
    try (Sipp watcher = run("conference.xml", "", keys)) {
      watcher.awaitMessage().assertStatus(200);
      watcher.awaitMessage().assertHeader("Event", "conference").assertAll(PRESENT, "bob", "carol");
      answerTo("alice", "watched", "").assertWarning(123);
      watcher.awaitMessage().assertAll(PRESENT, "alice", "bob", "carol");
      watcher.awaitMessage().assertAll(PRESENT, "bob", "carol");
      watcher.awaitMessage().assertHeader("Subscription-State", "terminated;reason=noresource");
      watcher.assertEveryCallPassed();
    }
    try (Sipp late = run("conference.xml", "", keys)) {
      late.awaitMessage().assertStatus(404).assertWarning(137);
    }
  }
}
