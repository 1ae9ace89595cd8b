package iwf.lab.radio;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import iwf.lab.p25.Outcome;
import iwf.lab.p25.P25System;
import iwf.lab.p25.RadioCall;
import iwf.lab.p25.RadioCall.Ending;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.PrivateCall.Refusal;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.p25.IssiProvider;
import iwf.lmr.testkit.FakeSettings;
import iwf.lmr.testkit.LiveHost;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The simulated P25 system's private calls against the real adapter, with no talkgroup. */
@Timeout(60)
class SimulatedPrivateCallsTest implements PrivateCall.Events, Transmission.Events {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final int PHONE = 1000;
  private static final int RADIO = 51;
  private static final CallTerms DUPLEX = CallTerms.USUAL.withDuplex(true);
  private static final CallTerms MANUAL =
      CallTerms.USUAL.withManualAnswer(true).withCallerTalkingFirst(false);
  private static final List<VoiceFrame> SPEECH =
      Collections.nCopies(20, VoiceFrame.of(Codec.IMBE, new byte[11]));

  private final LiveHost host = new LiveHost();
  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
  private volatile PrivateCall.Incoming incoming;
  private Talker talker;
  private int frames;
  private P25System p25;
  private RadioAdapter adapter;
  private PrivateCalls calls;

  @BeforeEach
  void start() throws Exception {
    p25 = P25System.start();
    var settings =
        Map.of(
            "listen",
            "udp://127.0.0.1:0",
            "rfss",
            P25System.GATEWAY_NAME.toString(),
            "home",
            P25System.NAME.toString(),
            "peer",
            "udp://127.0.0.1:" + p25.port(),
            "register_every",
            "1s");
    adapter = new IssiProvider().create(new FakeSettings(settings));
    calls =
        host.call(
            () -> {
              adapter.start(host);
              return adapter.privateCalls(this::called);
            });
    host.execute(() -> calls.standFor(PHONE));
    p25.awaitUnitRegistration(PHONE, PATIENCE);
    host.awaitLink(PATIENCE);
  }

  @AfterEach
  void stop() throws Exception {
    host.call(adapter::stop).toCompletableFuture().get();
    host.close();
    p25.close();
  }

  @Test
  void aRadioRingsAnswersAndTalksInTurn() throws Exception {
    List<String> timeline = new CopyOnWriteArrayList<>();
    p25.onEvent(event -> timeline.add(event.text()));
    PrivateCall call = call(9999, MANUAL);
    RadioCall radio = p25.awaitCall(PATIENCE);
    assertEquals(
        List.of(9999, RADIO, MANUAL), List.of(radio.caller(), radio.callee(), radio.terms()));
    radio.ring();
    radio.answer();
    expect("ringing", "answered");
    radio.talk(SPEECH).get();
    expect("unit 51", "20 frames");
    say(call);
    assertEquals(20, radio.awaitHeard(PATIENCE).frames().size());
    host.execute(call::hangUp);
    assertEquals(Ending.HUNG_UP, radio.ended().get());
    assertEquals(
        List.of(
            "the gateway registers unit 9999",
            "unit 9999 calls unit 51 (callee first, manual answer)",
            "unit 51 rings",
            "unit 51 answers unit 9999 (callee first, manual answer)"),
        timeline.subList(0, 4));
  }

  @Test
  void aRadioDialsAndBothTalkAtOnce() throws Exception {
    RadioCall radio = p25.dial(RADIO, PHONE, MANUAL);
    expect("51 calls 1000: " + MANUAL);
    host.execute(incoming::ringing);
    radio.ringing().get();
    host.execute(() -> incoming.accept(DUPLEX));
    assertEquals(new Outcome.Answered(DUPLEX), radio.outcome().get());
    var talking = radio.talk(Collections.nCopies(3000, SPEECH.get(0)));
    expect("unit 51");
    say(incoming);
    assertEquals(Talker.of(PHONE), radio.awaitHeard(PATIENCE).talker());
    assertFalse(talking.isDone());
    radio.hangUp();
    expect("ended");
  }

  @Test
  void aRadioTurnsACallAway() throws Exception {
    Map<String, Consumer<RadioCall>> ways =
        Map.of(
            "DECLINED", RadioCall::decline,
            "BUSY", RadioCall::busy,
            "UNREACHABLE", RadioCall::unknown,
            "forwarded to 52", radio -> radio.forward(52));
    for (var way : ways.entrySet()) {
      call(PHONE, MANUAL);
      way.getValue().accept(p25.awaitCall(PATIENCE));
      expect(way.getKey());
    }
  }

  @Test
  void aDuplexCallToAHalfDuplexRadioFails() throws Exception {
    call(PHONE, DUPLEX);
    RadioCall radio = p25.awaitCall(PATIENCE);
    radio.answer(CallTerms.USUAL);
    expect("FAILED");
    assertEquals(Ending.HUNG_UP, radio.ended().get());
  }

  @Test
  void aRadioLearnsWhyItIsRefused() throws Exception {
    for (Refusal refusal : Refusal.values()) {
      RadioCall radio = p25.dial(RADIO, PHONE, DUPLEX);
      expect("51 calls 1000: " + DUPLEX);
      host.execute(() -> incoming.refuse(refusal));
      Refusal told = refusal == Refusal.NO_ANSWER ? Refusal.BUSY : refusal;
      assertEquals(new Outcome.Refused(told), radio.outcome().get());
    }
    assertEquals(
        new Outcome.Refused(Refusal.UNREACHABLE), p25.dial(RADIO, 7, DUPLEX).outcome().get());
  }

  @Test
  void eitherCallerGivesUp() throws Exception {
    PrivateCall call = call(PHONE, MANUAL);
    RadioCall called = p25.awaitCall(PATIENCE);
    host.execute(call::hangUp);
    assertEquals(Ending.CANCELLED, called.ended().get());

    RadioCall calling = p25.dial(RADIO, PHONE, MANUAL);
    expect("51 calls 1000: " + MANUAL);
    calling.hangUp();
    expect("ended");
  }

  @Test
  void unitsComeBackAfterARestartAndLeaveAtTheEnd() throws Exception {
    for (int unit = 1; unit <= 100; unit++) {
      int each = unit;
      host.execute(() -> calls.standFor(each));
    }
    p25.awaitUnitRegistration(100, PATIENCE);
    p25.close();
    p25 = P25System.start(p25.port());
    for (int unit = 1; unit <= 100; unit++) {
      p25.awaitUnitRegistration(unit, PATIENCE);
    }
    host.call(adapter::stop).toCompletableFuture().get();
    p25.awaitUnitDeregistration(PHONE, PATIENCE);
  }

  private PrivateCall call(int caller, CallTerms terms) throws Exception {
    return host.call(() -> calls.call(caller, RADIO, terms, this));
  }

  private void say(PrivateCall call) throws Exception {
    Transmission transmission = host.call(() -> call.transmit(Talker.of(PHONE), this));
    expect("granted");
    host.execute(() -> SPEECH.forEach(transmission::send));
    host.execute(transmission::end);
  }

  private void expect(String... expected) throws InterruptedException {
    for (String event : expected) {
      assertEquals(event, events.poll(PATIENCE.toSeconds(), SECONDS));
    }
  }

  private PrivateCall.Events called(
      int caller, int callee, CallTerms terms, PrivateCall.Incoming call) {
    incoming = call;
    events.add(caller + " calls " + callee + ": " + terms);
    return this;
  }

  @Override
  public void keyedUp(Talker talker) {
    if (!talker.equals(this.talker)) {
      this.talker = talker;
      events.add(talker.toString());
    }
  }

  @Override
  public void voice(VoiceFrame frame) {
    frames++;
  }

  @Override
  public void unkeyed() {
    events.add(frames + " frames");
  }

  @Override
  public void granted() {
    events.add("granted");
  }

  @Override
  public void refused(Transmission.Refusal refusal) {
    events.add("channel " + refusal);
  }

  @Override
  public void refused(Refusal refusal) {
    events.add(refusal.name());
  }

  @Override
  public void ringing() {
    events.add("ringing");
  }

  @Override
  public void answered() {
    events.add("answered");
  }

  @Override
  public void forwarded(int unit) {
    events.add("forwarded to " + unit);
  }

  @Override
  public void ended() {
    events.add("ended");
  }
}
