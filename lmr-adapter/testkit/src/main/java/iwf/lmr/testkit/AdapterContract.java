package iwf.lmr.testkit;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Channel;
import iwf.lmr.api.Location;
import iwf.lmr.api.Outcome;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.RadioControl;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/**
 * What the gateway relies on in any adapter. Extend it with JUnit 5, and give it the provider and a
 * {@link SimulatedSystem}. The tests of abilities that the adapter does not declare are skipped.
 * Any test fails if the adapter throws, or calls the gateway from a thread of its own.
 */
public abstract class AdapterContract extends AdapterBench {
  private static final Talker CALLER = Talker.of(PHONE);

  /** False if the protocol names the radios' talkers, but has no place for the gateway's. */
  protected boolean showsOurTalker() {
    return true;
  }

  /** True if the protocol can mark a talker as being in an emergency. */
  protected boolean marksEmergencies() {
    return false;
  }

  /** One that the system can carry at the same time as {@link #TALKGROUP}. */
  protected int secondTalkgroup() {
    return 2;
  }

  @Test
  final void describesItself() {
    assertTrue(
        provider().name().matches("[a-z][a-z0-9-]*"), "a name is lower-case words and hyphens");
    assertEquals(AdapterProvider.API_VERSION, provider().apiVersion());
    assertTrue(
        ServiceLoader.load(AdapterProvider.class).stream()
            .anyMatch(listed -> listed.type().equals(provider().getClass())),
        "the provider is not listed in META-INF/services");
    assertTrue(
        !has(Feature.HALF_DUPLEX_CALLS)
            || has(Feature.CALLER_TALKS_FIRST)
            || has(Feature.CALLEE_TALKS_FIRST),
        "half-duplex calls need somebody to talk first");
    assertTrue(
        !adapter.abilities().hasPrivateCalls()
            || has(Feature.AUTOMATIC_ANSWER)
            || has(Feature.MANUAL_ANSWER),
        "private calls need a way to answer");
  }

  @Test
  final void carriesSpeechBothWaysWithItsTalker() throws Exception {
    connect();
    talkBothWays();
  }

  private void talkBothWays() throws Exception {
    radioTalks(TALKGROUP, Talker.of(RADIO), radios);
    Speech heard = gatewayTalks(channel, CALLER, system::awaitHeard);
    if (has(Feature.TALKER_ID)) {
      assertEquals(RADIO, radios.talker().unit());
      assertEquals(showsOurTalker() ? PHONE : Talker.UNKNOWN_UNIT, heard.talker().unit());
    }
  }

  @Test
  final void carriesAnEmergencyBothWays() throws Exception {
    Assumptions.assumeTrue(marksEmergencies(), "the protocol has no emergency mark");
    connect();
    radioTalks(TALKGROUP, Talker.of(RADIO).withUrgency(Urgency.EMERGENCY), radios);
    assertEquals(Urgency.EMERGENCY, radios.talker().urgency());
    run(() -> channel.urgencyChanged(Urgency.EMERGENCY));
    Speech heard = gatewayTalks(channel, CALLER.withUrgency(Urgency.EMERGENCY), system::awaitHeard);
    assertEquals(Urgency.EMERGENCY, heard.talker().urgency());
  }

  @Test
  final void keepsTalkgroupsApart() throws Exception {
    Assumptions.assumeFalse(has(Feature.SINGLE_CHANNEL), "the system has one channel");
    Probe others = new Probe(host);
    Channel second = host.call(() -> adapter.join(secondTalkgroup(), others));
    connect();
    system.awaitReady(secondTalkgroup());
    radioTalks(secondTalkgroup(), Talker.of(RADIO), others);
    assertEquals(List.of(), radios.takeFrames());
    assertEquals(secondTalkgroup(), gatewayTalks(second, CALLER, system::awaitHeard).talkgroup());
  }

  @Test
  final void unkeysAndFreesItsPortsWhenItIsStopped() throws Exception {
    connect();
    keyAndTalk(channel, CALLER, speech(FRAMES));
    stopAdapter();
    assertTrue(system.awaitHeard().unkeyed() || !signalsUnkey(), "the radios were left keyed");
    for (InetSocketAddress address : host.udpAddresses()) {
      assertDoesNotThrow(() -> new DatagramSocket(address).close(), address + " is still open");
    }
  }

  @Test
  final void survivesItsPeerRestartingInMidCall() throws Exception {
    connect();
    Transmission cut = keyAndTalk(channel, CALLER, speech(FRAMES / 3));
    system.cutPower();
    run(() -> speech(3).forEach(cut::send));
    run(cut::end);
    connect();
    talkBothWays();
  }

  @Test
  final void ignoresRubbish() throws Exception {
    connect();
    Random random = new Random(1);
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      for (InetSocketAddress address : host.udpAddresses()) {
        for (int length = 0; length < 80; length++) {
          byte[] rubbish = new byte[length];
          random.nextBytes(rubbish);
          socket.send(new DatagramPacket(rubbish, length, address));
        }
      }
    }
    talkBothWays();
  }

  @Test
  final void reportsThatTheChannelIsDenied() throws Exception {
    assume(Feature.ARBITRATION);
    connect();
    system.denyChannel();
    Probe answers = new Probe(host);
    Transmission asked = host.call(() -> channel.transmit(CALLER, answers));
    answers.await("channel refused");
    run(asked::end);
  }

  @Test
  final void tellsARadioThatItIsNotHeard() throws Exception {
    assume(Feature.TELLS_TALKER);
    connect();
    var unused = system.talk(TALKGROUP, Talker.of(RADIO), speech(4 * FRAMES));
    radios.awaitFrames(1);
    run(channel::notHeard);
    system.awaitNotHeard();
  }

  @Test
  final void reportsAffiliations() throws Exception {
    assume(Feature.AFFILIATION);
    connect();
    system.affiliate(TALKGROUP, RADIO, true);
    radios.await(RADIO + " joined");
    system.affiliate(TALKGROUP, RADIO, false);
    radios.await(RADIO + " left");
  }

  @Test
  final void carriesPrivateCallsOnEachOfItsTerms() throws Exception {
    Assumptions.assumeTrue(
        adapter.abilities().hasPrivateCalls(), "the adapter declares no private calls");
    BlockingQueue<PrivateCall.Incoming> dialled = new LinkedBlockingQueue<>();
    AtomicReference<Probe> next = new AtomicReference<>();
    PrivateCalls calls =
        host.call(
            () ->
                adapter.privateCalls(
                    (caller, callee, terms, call) -> {
                      Probe radio = requireNonNull(next.get());
                      dialled.add(call);
                      radio.note(caller + " dialled " + callee);
                      return radio;
                    }));
    run(() -> calls.standFor(PHONE));
    connect();
    for (CallTerms terms : declaredTerms()) {
      Probe radio = new Probe(host);
      next.set(radio);
      SimulatedSystem.Call far = system.dial(RADIO, PHONE, terms);
      radio.await(RADIO + " dialled " + PHONE);
      PrivateCall.Incoming incoming = dialled.remove();
      run(() -> incoming.accept(terms));
      far.awaitAnswer();
      converse(far, radio, incoming);
      run(incoming::hangUp);
      far.awaitEnd();

      Probe callee = new Probe(host);
      PrivateCall placed = host.call(() -> calls.call(PHONE, RADIO, terms, callee));
      takeCall(placed, callee);
    }
  }

  private void takeCall(PrivateCall placed, Probe callee) throws Exception {
    SimulatedSystem.Call far = system.awaitCall();
    far.answer();
    callee.await("answered");
    gatewayTalks(placed, CALLER, far::awaitHeard);
    assertEquals(List.of(PHONE, RADIO), List.of(far.caller(), far.callee()));
    far.hangUp();
    callee.await("ended");
  }

  private void converse(SimulatedSystem.Call far, Probe radio, PrivateCall call) throws Exception {
    List<VoiceFrame> spoken = speech(FRAMES);
    await(far.talk(spoken));
    expect(spoken, radio);
    gatewayTalks(call, CALLER, far::awaitHeard);
  }

  /** Each declared choice is in at least one. */
  private Set<CallTerms> declaredTerms() {
    CallTerms first =
        CallTerms.USUAL
            .withDuplex(!has(Feature.HALF_DUPLEX_CALLS))
            .withCallerTalkingFirst(has(Feature.CALLER_TALKS_FIRST))
            .withManualAnswer(!has(Feature.AUTOMATIC_ANSWER));
    return new LinkedHashSet<>(
        List.of(
            first,
            first
                .withCallerTalkingFirst(!has(Feature.CALLEE_TALKS_FIRST))
                .withManualAnswer(has(Feature.MANUAL_ANSWER)),
            first.withDuplex(has(Feature.DUPLEX_CALLS))));
  }

  @Test
  final void carriesAlarmsBothWays() throws Exception {
    assume(Feature.ALARMS);
    Probe desk = new Probe(host);
    Alarms.Listener listener =
        new Alarms.Listener() {
          @Override
          public void raised(Alarm alarm, Outcome outcome) {
            desk.note("raised " + alarm);
            host.execute(outcome::done);
          }

          @Override
          public void cancelled(Alarm alarm, int by, Outcome outcome) {
            desk.note("cancelled " + alarm);
            host.execute(outcome::done);
          }
        };
    Alarms alarms = host.call(() -> adapter.alarms(listener));
    connect();
    Alarm own = Alarm.on(TALKGROUP, RADIO);
    await(system.raise(own));
    desk.await("raised " + own);
    await(system.cancel(own));
    desk.await("cancelled " + own);

    Alarm others = Alarm.on(TALKGROUP, PHONE);
    ask(outcome -> alarms.announce(others, Alarms.EVERY_UNIT, outcome));
    assertEquals(PHONE, system.awaitAlarm(false).unit());
    ask(outcome -> alarms.withdraw(others, Alarms.EVERY_UNIT, outcome));
    assertEquals(PHONE, system.awaitAlarm(true).unit());
  }

  @Test
  final void carriesOutRequestsToRadios() throws Exception {
    Assumptions.assumeTrue(
        adapter.abilities().hasRadioControl(), "the adapter declares no radio control");
    Probe desk = new Probe(host);
    RadioControl control =
        host.call(() -> adapter.radioControl((unit, where) -> desk.note(unit + " at " + where)));
    connect();
    if (has(Feature.LOCATION)) {
      Location where = Location.of(-22.5, -45);
      system.place(RADIO, where);
      ask(outcome -> control.locate(RADIO, outcome));
      desk.await(RADIO + " at " + where);
    }
    request(
        Feature.GROUP_SELECTION, "select", outcome -> control.select(RADIO, TALKGROUP, outcome));
    request(
        Feature.REMOTE_CALLS,
        "call-group",
        outcome -> control.callGroup(RADIO, TALKGROUP, true, outcome));
    request(
        Feature.REMOTE_CALLS,
        "call-unit",
        outcome -> control.callUnit(RADIO, PHONE, true, outcome));
    request(
        Feature.ALIAS_BINDING,
        "bind-alias",
        outcome -> control.bindAlias(RADIO, "sip:command@example.org", TALKGROUP, true, outcome));
  }

  private void request(Feature feature, String name, Consumer<Outcome> command) throws Exception {
    if (has(feature)) {
      ask(command);
      assertEquals(RADIO, system.awaitRequest(name));
    }
  }

  private void ask(Consumer<Outcome> command) throws Exception {
    Probe outcome = new Probe(host);
    run(() -> command.accept(outcome));
    outcome.await("done");
  }

  @Test
  final void joinsATalkgroupAfterItsLinkIsUp() throws Exception {
    Assumptions.assumeFalse(has(Feature.SINGLE_CHANNEL), "the system has one channel");
    connect();
    Probe others = new Probe(host);
    Channel second = host.call(() -> adapter.join(secondTalkgroup(), others));
    system.awaitReady(secondTalkgroup());
    radioTalks(secondTalkgroup(), Talker.of(RADIO), others);
    assertEquals(secondTalkgroup(), gatewayTalks(second, CALLER, system::awaitHeard).talkgroup());
  }
}
