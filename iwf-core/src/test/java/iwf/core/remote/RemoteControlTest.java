package iwf.core.remote;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Town;
import iwf.core.remote.RemoteRequest.Kind;
import iwf.core.remote.Reporting.Trigger;
import iwf.core.signalling.Refusal;
import iwf.core.whereabouts.Whereabouts;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Location;
import iwf.lmr.api.Outcome;
import iwf.lmr.api.RadioControl;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RemoteControlTest extends Town implements RemoteSignalling {
  private static final Location HERE = Location.of(-33.9, 151.2);
  private static final Location STEP_AWAY = Location.of(-33.9001, 151.2);
  private static final Location FAR = Location.of(-33.91, 151.2);

  private final Deque<Outcome> asked = new ArrayDeque<>();
  private Consumer<Refusal> undelivered;
  private Whereabouts whereabouts;
  private RemoteControl control;

  @BeforeEach
  void startWithEveryAbility() {
    start(Feature.values());
  }

  private void start(Feature... features) {
    Directory directory = directory(features);
    RadioControl radios =
        (RadioControl)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {RadioControl.class},
                (proxy, method, arguments) -> {
                  int last = arguments.length - 1;
                  events.add(method.getName() + List.of(arguments).subList(0, last));
                  asked.add((Outcome) arguments[last]);
                  return null;
                });
    whereabouts = new Whereabouts(directory, events::add);
    control =
        new RemoteControl(
            new RemoteContext(
                directory,
                agenda,
                whereabouts,
                this,
                system -> radios,
                (what, sender, user, success) -> {},
                events::add));
  }

  @Override
  public void respond(RemoteRequest request, boolean success, Consumer<Refusal> failed) {
    events.add(success ? "success" : "fail");
  }

  @Override
  public void report(LocationReport report, Consumer<Refusal> failed) {
    String cause = Objects.requireNonNullElse(report.requestId(), report.triggerId());
    events.add(cause + ": " + report.user().user() + " at " + report.location());
    undelivered = failed;
  }

  private void request(Kind kind, McpttId sender, McpttId recipient, McpttId target) {
    control.requested(new RemoteRequest(kind, sender, recipient, target, false), reply);
  }

  private void radioIsAt(Location location) {
    control.located("p25", 51, location);
    asked.remove().done();
  }

  private void configure(boolean update, Trigger period, Trigger distance) {
    Reporting reporting = new Reporting(update, Duration.ofSeconds(1), period, distance);
    control.configure(DISPATCH, List.of(ENGINE), reporting, reply);
  }

  private void bind(McpttId sender, McpttId user, McpttId alias, boolean bound, McpttId... groups) {
    control.bind(new AliasBinding(sender, user, alias, List.of(groups), bound), reply);
  }

  @Test
  void carriesOutEachKindAndTellsItsOutcome() {
    request(Kind.SELECT_GROUP, DISPATCH, ENGINE, FIRE);
    request(Kind.CALL_GROUP, DISPATCH, id("52@lmr"), SOUTH);
    request(Kind.CALL_USER, DISPATCH, ENGINE, DISPATCH);
    expect(
        "200",
        "select[51, 3]",
        "200",
        "callGroup[52, 2, false]",
        "200",
        "callUnit[51, 1000, false]");
    asked.remove().done();
    asked.remove().failed();
    asked.remove().done();
    expect("success", "fail", "success");
  }

  @Test
  void failsOnceWhenTheRadioNeverAnswers() {
    request(Kind.SELECT_GROUP, DISPATCH, ENGINE, FIRE);
    pass(9_999);
    expect("200", "select[51, 3]");
    pass(1);
    asked.remove().done();
    expect("request-unanswered", "fail");
  }

  @Test
  void failsWhatTheRadioHasNoNumberFor() {
    request(Kind.SELECT_GROUP, DISPATCH, ENGINE, id("police@county"));
    request(Kind.CALL_USER, DISPATCH, ENGINE, ALICE);
    pass(60_000);
    expect("200", "fail", "200", "fail");
  }

  @Test
  void asksNothingOfASystemWithoutTheAbility() {
    start(Feature.TALKER_ID);
    request(Kind.SELECT_GROUP, DISPATCH, ENGINE, FIRE);
    request(Kind.CALL_GROUP, DISPATCH, ENGINE, FIRE);
    control.locate(DISPATCH, List.of(ENGINE), "r", reply);
    configure(false, new Trigger("p", 60), null);
    bind(DISPATCH, ENGINE, COMMAND, true, NORTH);
    expect("200", "fail", "200", "fail", "RADIO_UNABLE", "RADIO_UNABLE", "RADIO_UNABLE");
  }

  @Test
  void refusesThoseWithoutPermission() {
    Stream.of(Kind.values()).forEach(kind -> request(kind, ALICE, ENGINE, FIRE));
    expect("MAY_NOT_SELECT_GROUP", "MAY_NOT_REQUEST_GROUP_CALL", "MAY_NOT_REQUEST_PRIVATE_CALL");
    control.locate(ALICE, List.of(ENGINE), "r", reply);
    control.configure(
        ALICE, List.of(ENGINE), new Reporting(false, Duration.ZERO, null, null), reply);
    bind(ALICE, ENGINE, COMMAND, true, NORTH);
    bind(CHIEF, CHIEF, SAFETY, true, NORTH);
    expect("MAY_NOT_LOCATE", "MAY_NOT_CONFIGURE_LOCATION", "MAY_NOT_BIND", "MAY_NOT_BIND");
  }

  @Test
  void refusesWhatNamesNobodyOrNothing() {
    request(Kind.SELECT_GROUP, DISPATCH, id("nobody@lmr"), FIRE);
    request(Kind.CALL_GROUP, DISPATCH, ENGINE, TEMPLATE);
    control.locate(DISPATCH, List.of(ALICE), "r", reply);
    bind(DISPATCH, ENGINE, COMMAND, true, id("west@lmr"));
    expect("UNKNOWN_USER", "GROUP_PRECONFIGURED", "NOBODY_TO_LOCATE", "BINDING_UNCLEAR");
  }

  @Test
  void asControllingFunctionChecksTheGroupAndPassesOneResponseBack() {
    request(Kind.SELECT_GROUP, DISPATCH, BOB, FIRE);
    request(Kind.SELECT_GROUP, DISPATCH, BOB, NORTH);
    request(Kind.CALL_GROUP, DISPATCH, BOB, SOUTH);
    request(Kind.SELECT_GROUP, DISPATCH, BOB, SOUTH);
    expect("UNKNOWN_GROUP", "NOT_AFFILIATED", "NOT_AFFILIATED", "passed on, to affiliate");
    whereabouts.affiliation(SOUTH, BOB, true);
    request(Kind.CALL_GROUP, DISPATCH, BOB, SOUTH);
    control.responded(Kind.CALL_GROUP, BOB, DISPATCH, reply);
    control.responded(Kind.CALL_GROUP, BOB, DISPATCH, reply);
    control.responded(Kind.CALL_USER, BOB, ENGINE, reply);
    expect("passed on", "passed on", "NEVER_ASKED", "NEVER_ASKED");
  }

  @Test
  void reportsOnlyWhatTheRadioSaysAfterItIsAsked() {
    control.locate(DISPATCH, List.of(ENGINE, ALICE), "r1", reply);
    radioIsAt(HERE);
    expect("200", "locate[51]", "r1: engine at " + HERE);
    control.locate(DISPATCH, List.of(ENGINE), "r2", reply);
    asked.remove().done();
    expect("200", "locate[51]", "r2: engine at null");
  }

  @Test
  void keepsEachLocationFromItsOwnSide() {
    control.reported(CHIEF, HERE, reply);
    control.located("p25", 51, FAR);
    control.reported(ENGINE, HERE, reply);
    control.located("p25", 1001, FAR);
    control.located("p25", 0, FAR);
    expect("200", "NOT_AUTHORISED", "location-of-no-radio", "location-of-no-radio");
    assertEquals(Optional.of(HERE), whereabouts.locationOf(CHIEF));
    assertEquals(Optional.of(FAR), whereabouts.locationOf(ENGINE));
  }

  @Test
  void reportsPeriodicallyButNotTooOftenUntilToldToStop() {
    configure(false, new Trigger("p", 1), null);
    pass(4_999);
    expect("200");
    pass(1);
    radioIsAt(HERE);
    undelivered.accept(Refusal.UNREACHABLE);
    pass(5_000);
    expect("locate[51]", "p: engine at " + HERE, "report-undelivered", "locate[51]");
    configure(false, null, null);
    radioIsAt(FAR);
    pass(60_000);
    expect("200");
  }

  @Test
  void reportsADistanceAfterTheMinimumIntervalUntilAReportIsRefused() {
    configure(false, null, new Trigger("d", 500));
    configure(true, new Trigger("p", 3600), null);
    control.located("p25", 51, HERE);
    control.located("p25", 51, FAR);
    expect("200", "200", "d: engine at " + HERE);
    pass(5_000);
    expect("d: engine at " + FAR);
    pass(5_000);
    control.located("p25", 51, STEP_AWAY);
    pass(5_000);
    control.located("p25", 51, HERE);
    expect("d: engine at " + STEP_AWAY);
    undelivered.accept(Refusal.CALLEE_NOT_FOUND);
    control.located("p25", 51, FAR);
    pass(7_200_000);
    expect("report-undelivered");
  }

  @Test
  void bindsOneAliasToAGroupAtATime() {
    bind(DISPATCH, ENGINE, COMMAND, true, NORTH);
    bind(DISPATCH, ENGINE, SAFETY, true, NORTH);
    asked.remove().done();
    bind(DISPATCH, ENGINE, SAFETY, true, SOUTH, NORTH);
    expect(
        "bindAlias[51, sip:command@lmr, 1, true]", "NO_RESOURCES", "200", "BOUND_TO_OTHER_ALIAS");
    bind(DISPATCH, ENGINE, COMMAND, false, NORTH);
    asked.remove().done();
    bind(DISPATCH, ENGINE, SAFETY, true, NORTH);
    expect(
        "bindAlias[51, sip:command@lmr, 1, false]",
        "200",
        "bindAlias[51, sip:safety@lmr, 1, true]");
  }

  @Test
  void undoesABindingThatFailsOnOneGroup() {
    bind(CHIEF, CHIEF, COMMAND, true, NORTH, SOUTH);
    events.clear();
    asked.remove().done();
    asked.remove().failed();
    expect("bindAlias[1001, sip:command@lmr, 1, false]", "NOBODY_AVAILABLE");
  }

  @Test
  void isBounded() {
    for (int i = 1; i <= Errands.MAX_OPEN; i++) {
      request(Kind.SELECT_GROUP, DISPATCH, ENGINE, FIRE);
      request(Kind.CALL_USER, DISPATCH, id(i + "@county"), ALICE);
      Reporting reporting = new Reporting(false, Duration.ZERO, null, new Trigger("d", 1));
      control.configure(DISPATCH, List.of(id((2000 + i) + "@lmr")), reporting, reply);
    }
    events.clear();
    request(Kind.SELECT_GROUP, DISPATCH, ENGINE, FIRE);
    control.locate(DISPATCH, List.of(ENGINE), "r", reply);
    configure(false, new Trigger("p", 60), null);
    request(Kind.CALL_USER, DISPATCH, BOB, ALICE);
    expect("NO_RESOURCES", "NO_RESOURCES", "NO_RESOURCES", "response-never-came", "passed on");
  }
}
