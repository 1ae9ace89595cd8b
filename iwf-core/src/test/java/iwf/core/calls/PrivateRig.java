package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.Addressee;
import iwf.core.directory.AnswerMode;
import iwf.core.directory.ClientRules;
import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.directory.PrivateProfile;
import iwf.core.directory.PrivateRules;
import iwf.core.directory.Radio;
import iwf.core.directory.RadioSystem;
import iwf.core.directory.Standing;
import iwf.core.directory.UserProfile;
import iwf.core.emergency.Desk;
import iwf.core.forwarding.RuleStore;
import iwf.core.journal.PrivateJournal;
import iwf.core.media.LocalMedia;
import iwf.core.privatecall.Exchange;
import iwf.core.privatecall.PrivateContext;
import iwf.core.radio.UnitCall;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.PrivateInvitation.Origin;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.PrivateSwitchboard;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.ServedClients;
import iwf.core.signalling.Trail;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;

/** The real exchange between fake edges. Set the fields and profiles, then {@link #start}. */
class PrivateRig extends Stage {
  static final McpttId ALICE = Rig.ALICE;
  static final McpttId BOB = Rig.BOB;
  static final McpttId DISPATCH = Rig.DISPATCH;
  static final McpttId ENGINE = Rig.ENGINE;
  static final McpttId LADDER = McpttId.of("sip:ladder2@lmr.test");
  static final McpttId DESK = McpttId.of("sip:desk@lmr.test");
  static final McpttId COMMAND = McpttId.of("sip:command@lmr.test");
  static final Duration TNP1 = Duration.ofSeconds(10);

  final List<FakePhone> phones = new ArrayList<>();
  final List<FakePhone> placed = new ArrayList<>();
  final List<FakeUnit> units = new ArrayList<>();
  final List<Notice> sent = new ArrayList<>();
  final Map<McpttId, ForwardingRule> stored = new HashMap<>();
  final Deque<Consumer<Boolean>> saving = new ArrayDeque<>();

  final Profile engine = new Profile(ENGINE, 51);
  final Profile ladder = new Profile(LADDER, 52);
  final Profile desk = new Profile(DESK, 0);
  final Profile alice = new Profile(ALICE, 7001);
  final Profile dispatch = new Profile(DISPATCH, 0);
  Set<Feature> features = EnumSet.allOf(Feature.class);
  int maxCalls = 10;

  /** Our clients' users, with their answer modes. Null if we serve none. */
  Map<McpttId, AnswerMode> bound;

  Exchange exchange;

  /** One user's settings. */
  static final class Profile {
    final McpttId id;
    final int unit;
    AnswerMode answer;
    boolean allowed = true;
    Set<McpttId> callers = Set.of();
    boolean duplex;
    Map<McpttId, Set<McpttId>> aliases = Map.of();
    ForwardingRule rule = ForwardingRule.NONE;
    Set<Permission> may = Permission.DEFAULT;

    Profile(McpttId id, int unit) {
      this.id = id;
      this.unit = unit;
    }

    UserProfile build() {
      return new UserProfile(
          id,
          "",
          unit == 0 ? Map.of() : Map.of("p25", unit),
          OptionalInt.empty(),
          new PrivateProfile(answer, allowed, callers, duplex, aliases, rule),
          new Standing("", Set.of(), may));
    }
  }

  /** An INVITE from Alice's controlling function to Engine 5, until changed. */
  static final class Invite {
    McpttId caller = ALICE;
    boolean fromFocus = true;
    List<McpttId> callees = List.of(ENGINE);
    boolean firstToAnswer;
    boolean toAlias;
    McpttId calledAlias;
    McpttId callerAlias;
    AnswerMode answerMode;
    Indicators indicators = Indicators.NONE;
    Origin origin = Origin.USER;
    Trail trail = Trail.NONE;
    Dialog replaces;
    CallTerms media = CallTerms.USUAL;
  }

  static ForwardingRule immediately(McpttId to) {
    return new ForwardingRule(true, false, false, TNP1, Addressee.user(to));
  }

  static ForwardingRule onNoAnswer(McpttId to) {
    return new ForwardingRule(false, true, false, TNP1, Addressee.user(to));
  }

  void start() {
    Abilities abilities = Abilities.speaking(Codec.IMBE);
    for (Feature feature : features) {
      abilities = abilities.with(feature);
    }
    Directory directory =
        new Directory(
            "lmr.test",
            List.of(
                new RadioSystem(
                    "p25", abilities, McpttId.of("sip:p25@lmr.test"), Rig.DEFAULT_UNIT)),
            List.of(),
            Stream.of(engine, ladder, desk, alice, dispatch).map(Profile::build).toList(),
            bound == null ? null : new ClientRules(2, McpttId.of("sip:iwf@lmr.test"), Map.of()));
    PrivateRules rules =
        new PrivateRules(
            maxCalls, Duration.ofSeconds(45), Duration.ofMinutes(5), 2, FloorRules.DEFAULT);
    Edges edges = new Edges();
    exchange =
        new Exchange(
            new PrivateContext(
                rules,
                directory,
                agenda,
                new Random(1),
                edges,
                this::open,
                edges,
                edges,
                recorder(Desk.class),
                recorder(PrivateJournal.class),
                allowance()));
    exchange.linkChanged("p25", true);
  }

  FakePhone invite() {
    return invite(usual -> {});
  }

  FakePhone invite(Consumer<Invite> changes) {
    Invite i = new Invite();
    changes.accept(i);
    FakePhone phone = new FakePhone(this);
    phones.add(phone);
    phone.events =
        exchange.called(
            new PrivateInvitation(
                i.caller,
                i.fromFocus,
                i.callees,
                i.firstToAnswer,
                i.toAlias,
                i.calledAlias,
                i.callerAlias,
                i.answerMode,
                i.indicators,
                i.origin,
                i.trail,
                i.replaces),
            FakePhone.media(i.media),
            phone);
    settle();
    return phone;
  }

  /** Engine 5 dials a unit id. */
  FakeUnit dial(int to, CallTerms terms) {
    FakeUnit radio = new FakeUnit(this);
    units.add(radio);
    radio.events = exchange.dialled("p25", engine.unit, to, terms, radio).orElse(null);
    settle();
    return radio;
  }

  FakeUnit dialAlice() {
    return dial(alice.unit, CallTerms.USUAL);
  }

  FakeUnit lastUnit() {
    return units.get(units.size() - 1);
  }

  FakePhone lastPlaced() {
    return placed.get(placed.size() - 1);
  }

  /** The list gets the one answer, now or later. */
  List<Object> notice(McpttId sender, McpttId recipient, Notice.Content content) {
    List<Object> answers = new ArrayList<>();
    exchange.received(
        new Notice(sender, recipient, content),
        new PrivateSwitchboard.Reply() {
          @Override
          public void accept() {
            answers.add("accepted");
          }

          @Override
          public void refuse(Refusal refusal) {
            answers.add(refusal);
          }

          @Override
          public void passOn(McpttId holder) {
            answers.add("passed on for " + holder);
          }
        });
    settle();
    return answers;
  }

  /** Everything has ended by itself: no leg, socket, burst, transmitter or timer is left. */
  void assertNothingIsLeft() {
    settle();
    assertTrue(ports.stream().allMatch(port -> port.closed && port.isIdle()), "a port is in use");
    assertTrue(placed.stream().allMatch(phone -> phone.hungUp), "a call of ours is up");
    assertTrue(
        phones.stream().allMatch(phone -> phone.terms == null || phone.hungUp),
        "a phone's call is up");
    assertTrue(
        units.stream().allMatch(unit -> unit.hungUp || unit.refusal != null), "a radio is held");
    assertTrue(
        units.stream().allMatch(unit -> unit.channel.isIdle() && !unit.channel.keyed),
        "a radio is keyed");
    assertEquals(journal("callStarted").size(), journal("callEnded").size());
    assertEquals(0, capacity.calls(), "capacity is held");
    assertTrue(agenda.isEmpty(), "a timer runs");
  }

  @AfterEach
  void stopsClean() {
    if (exchange != null) {
      exchange.stop();
      assertNothingIsLeft();
    }
  }

  private final class Edges implements PrivateSignalling, UnitCall.Dialler, RuleStore {
    @Override
    public ServedClients clients() {
      return bound == null
          ? ServedClients.NONE
          : new ServedClients() {
            @Override
            public boolean serves(McpttId user) {
              return isBound(user) || user.equals(DESK);
            }

            @Override
            public boolean isBound(McpttId user) {
              return bound.containsKey(user);
            }

            @Override
            public Optional<AnswerMode> answerModeOf(McpttId user) {
              return Optional.ofNullable(bound.get(user));
            }
          };
    }

    @Override
    public Dialog call(Request request, LocalMedia offer, PrivateSignalling.Events events) {
      FakePhone phone = new FakePhone(PrivateRig.this);
      phone.request = request;
      phone.offer = offer.floorOptions();
      phone.events = events;
      phone.port = ports.get(ports.size() - 1);
      placed.add(phone);
      return phone;
    }

    @Override
    public UnitCall call(int caller, Radio callee, CallTerms terms, UnitCall.Events events) {
      FakeUnit radio = new FakeUnit(PrivateRig.this);
      radio.caller = caller;
      radio.unit = callee.unit();
      radio.terms = terms;
      radio.events = events;
      units.add(radio);
      return radio;
    }

    @Override
    public void send(Notice notice, Consumer<Refusal> failed) {
      sent.add(notice);
    }

    @Override
    public Map<McpttId, ForwardingRule> saved() {
      return Map.copyOf(stored);
    }

    @Override
    public void save(McpttId user, ForwardingRule rule, Consumer<Boolean> done) {
      saving.add(
          saved -> {
            if (saved) {
              stored.put(user, rule);
            }
            done.accept(saved);
          });
    }
  }
}
