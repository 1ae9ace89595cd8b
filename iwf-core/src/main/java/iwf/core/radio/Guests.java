package iwf.core.radio;

import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Radio;
import iwf.core.signalling.Refusal;
import iwf.core.talk.GroupContext;
import iwf.core.time.Agenda;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * The channels that a group has for a while: other groups' talkgroups, and calls to single radios.
 */
public final class Guests {
  /** Each takes a channel of its radio system. */
  static final int MAX_UNIT_CALLS = 32;

  static final Duration RING_LIMIT = Duration.ofSeconds(30);

  /** A borrowed talkgroup counts as ringing for this long, while word of its link comes. */
  private static final Duration LINKING = Duration.ofMillis(250);

  private static final Duration DRAIN_STEP = Duration.ofMillis(40);

  private final GroupContext context;
  private final Radios radios;
  private final Lender lender;

  private final Map<String, Lender.Loan> loans = new HashMap<>();
  private final Map<McpttId, Called> called = new HashMap<>();
  private final Agenda.Timer linking;
  private final Agenda.Timer drain;
  private final Agenda.Timer drainLimit;
  private Runnable dismissed = () -> {};

  public Guests(GroupContext context, Radios radios, Lender lender) {
    this.context = context;
    this.radios = radios;
    this.lender = lender;

    this.linking = context.agenda().timer(radios::presenceChanged);
    this.drain = context.agenda().timer(this::dismissIfDrained);
    this.drainLimit = context.agenda().timer(this::dismiss);
  }

  /** The talkgroups of these groups, by radio system. */
  public static Map<String, Set<McpttId>> talkgroupsOf(
      Directory directory, Collection<McpttId> groups) {
    Map<String, Set<McpttId>> all = new LinkedHashMap<>();
    groups.stream()
        .flatMap(id -> directory.group(id).stream())
        .filter(GroupProfile::enabled)
        .forEach(
            group ->
                group
                    .talkgroups()
                    .keySet()
                    .forEach(
                        system ->
                            all.computeIfAbsent(system, none -> new LinkedHashSet<>())
                                .add(group.id())));
    return all;
  }

  /**
   * Borrows these talkgroups, and gives back any other.
   *
   * @param talkgroups by radio system, the groups that they belong to
   */
  public void borrow(Map<String, Set<McpttId>> talkgroups, boolean exclusive) {
    stay();
    List.copyOf(loans.keySet()).stream()
        .filter(name -> Objects.requireNonNull(loans.get(name)).isStale())
        .forEach(this::giveBack);
    Set<String> unwanted = new HashSet<>(loans.keySet());
    talkgroups.forEach(
        (system, groups) -> {
          for (McpttId group : groups) {
            String name = system + " " + group;
            if (!unwanted.remove(name)) {
              Lender.Loan loan = lender.borrow(group, system);
              loans.put(name, loan);
              linking.start(LINKING);
              loan.begin(radios.add(name, system, loan.port(), group), exclusive);
            }
          }
        });
    unwanted.forEach(this::giveBack);
    if (loans.isEmpty()) {
      linking.stop();
    }
  }

  /** Calls each of these users whose radio takes private calls, and hangs up on any other. */
  public void call(McpttId caller, Collection<McpttId> users) {
    stay();
    List.copyOf(called.values()).stream()
        .filter(one -> !users.contains(one.radio.user()))
        .forEach(Called::hangUp);
    for (McpttId user : users) {
      Optional<Radio> radio =
          context.directory().radiosOf(user).stream()
              .filter(one -> one.system().abilities().hasPrivateCalls())
              .findFirst();
      if (radio.isEmpty() || called.containsKey(user)) {
        continue;
      }
      if (called.size() < MAX_UNIT_CALLS) {
        called.put(user, new Called(caller, radio.get()));
      } else {
        context.journal().invitationFailed(user, Refusal.CALL_FULL);
      }
    }
  }

  public void hangUpAll() {
    List.copyOf(called.values()).forEach(Called::hangUp);
  }

  public int ringing() {
    return (int) called.values().stream().filter(one -> one.ringing.isRunning()).count()
        + (linking.isRunning() ? 1 : 0);
  }

  /**
   * Runs a task once what has been said has been played, unless the guests are wanted again first.
   */
  public void whenDrained(Runnable task) {
    dismissed = task;
    drainLimit.start(FloorRules.HOLD_LIMIT);
    drain.start(Duration.ZERO);
  }

  private void dismissIfDrained() {
    if (radios.haveWordsLeft()) {
      drain.start(DRAIN_STEP);
    } else {
      dismiss();
    }
  }

  private void dismiss() {
    stay();
    dismissed.run();
  }

  private void stay() {
    drain.stop();
    drainLimit.stop();
  }

  private void giveBack(String name) {
    Lender.Loan loan = Objects.requireNonNull(loans.remove(name));
    radios.remove(name);
    loan.end();
  }

  /** One radio, in a unit-to-unit call with the gateway. */
  private final class Called implements UnitCall.Events {
    private final Radio radio;
    private final String name;
    private final UnitCall call;
    private final RadioLeg leg;
    private final Agenda.Timer ringing =
        context.agenda().timer(() -> refused(PrivateCall.Refusal.NO_ANSWER));
    private boolean gone;

    Called(McpttId caller, Radio radio) {
      Abilities abilities = radio.system().abilities();
      Directory directory = context.directory();
      CallTerms terms =
          CallTerms.USUAL
              .withDuplex(!abilities.has(Abilities.Feature.HALF_DUPLEX_CALLS))
              .withCallerTalkingFirst(abilities.has(Abilities.Feature.CALLER_TALKS_FIRST))
              .withManualAnswer(!abilities.has(Abilities.Feature.AUTOMATIC_ANSWER))
              .withUrgency(context.condition().urgency());
      this.radio = radio;
      this.name = radio.user().toString();
      this.call =
          lender.call(
              directory.unitOf(radio.system(), directory.isRadioSide(caller) ? null : caller),
              radio,
              terms,
              this);
      this.leg = radios.add(name, radio.system().name(), call.port(), context.profile().id());
      ringing.start(RING_LIMIT);
    }

    void hangUp() {
      gone = true;
      ringing.stop();
      called.remove(radio.user());
      radios.remove(name);
      call.hangUp();
    }

    @Override
    public void ringing() {}

    @Override
    public void answered() {
      if (!gone) {
        ringing.stop();
        leg.linkChanged(true);
      }
    }

    @Override
    public void refused(PrivateCall.Refusal refusal) {
      if (!gone) {
        context
            .journal()
            .invitationFailed(
                radio.user(),
                refusal == PrivateCall.Refusal.BUSY ? Refusal.BUSY : Refusal.NO_ANSWER);
        hangUp();
      }
    }

    @Override
    public void forwarded(int unit) {
      refused(PrivateCall.Refusal.DECLINED);
    }

    @Override
    public void ended() {
      if (!gone) {
        hangUp();
      }
    }

    /** Only one radio can be talking here, whatever its system knows. */
    @Override
    public void keyedUp(Talker talker) {
      if (!gone) {
        leg.keyedUp(
            Talker.of(radio.unit())
                .withName(talker.name())
                .withPreemption(talker.isPreemptive())
                .withUrgency(talker.urgency()));
      }
    }

    @Override
    public void voiceArrived() {
      if (!gone) {
        leg.keyedUp(Talker.of(radio.unit()));
        leg.voiceArrived();
      }
    }

    @Override
    public void unkeyed() {
      if (!gone) {
        leg.unkeyed();
      }
    }

    @Override
    public void encrypted(Talker talker) {
      if (!gone) {
        leg.encrypted(Talker.of(radio.unit()));
      }
    }

    @Override
    public void declared(int unit, Urgency urgency) {
      if (!gone) {
        leg.declared(radio.unit(), urgency);
      }
    }
  }
}
