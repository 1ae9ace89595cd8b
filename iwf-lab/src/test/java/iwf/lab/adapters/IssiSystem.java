package iwf.lab.adapters;

import static iwf.lab.adapters.Simulators.await;
import static iwf.lab.adapters.Simulators.speech;
import static iwf.lab.adapters.Simulators.udp;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import iwf.lab.gateway.FreePorts;
import iwf.lab.p25.Outcome;
import iwf.lab.p25.P25System;
import iwf.lab.p25.RadioCall;
import iwf.lab.p25.Talk;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;

/** The home RFSS of the gateway's talkgroups. */
public final class IssiSystem implements SimulatedSystem {
  private final int gatewayPort = FreePorts.one();
  private final int port = FreePorts.one();
  private P25System p25;

  public IssiSystem() throws IOException {}

  @Override
  public Map<String, String> settings() {
    return Map.of(
        "listen",
        udp(gatewayPort),
        "peer",
        udp(port),
        "rfss",
        P25System.GATEWAY_NAME.toString(),
        "home",
        P25System.NAME.toString(),
        "register_every",
        "1s");
  }

  @Override
  public void start() throws IOException {
    p25 = P25System.start(port);
  }

  @Override
  public void awaitReady(int talkgroup) throws Exception {
    p25.awaitRegistration(talkgroup, PATIENCE);
  }

  @Override
  public void cutPower() {
    if (p25 != null) {
      p25.close();
      p25 = null;
    }
  }

  @Override
  public Future<?> talk(int talkgroup, Talker talker, List<VoiceFrame> frames) {
    Talk talk = Talk.of(talkgroup, talker.unit(), frames);
    return p25.talk(talker.urgency() == Urgency.EMERGENCY ? talk.emergency() : talk);
  }

  @Override
  public Speech awaitHeard() throws Exception {
    return speech(p25.awaitHeard(PATIENCE));
  }

  @Override
  public void denyChannel() {
    p25.denyRequests();
  }

  @Override
  public Call dial(int radio, int callee, CallTerms terms) throws Exception {
    p25.awaitUnitRegistration(callee, PATIENCE);
    return new UnitCall(p25.dial(radio, callee, terms));
  }

  @Override
  public Call awaitCall() throws Exception {
    return new UnitCall(p25.awaitCall(PATIENCE));
  }

  private record UnitCall(RadioCall call) implements Call {
    @Override
    public int caller() {
      return call.caller();
    }

    @Override
    public int callee() {
      return call.callee();
    }

    @Override
    public void answer() {
      if (call.terms().isManualAnswer()) {
        call.ring();
      }
      call.answer();
    }

    @Override
    public void awaitAnswer() throws Exception {
      assertInstanceOf(Outcome.Answered.class, await(call.outcome()));
    }

    @Override
    public Future<?> talk(List<VoiceFrame> frames) {
      return call.talk(frames);
    }

    @Override
    public Speech awaitHeard() throws Exception {
      return speech(call.awaitHeard(PATIENCE));
    }

    @Override
    public void hangUp() {
      call.hangUp();
    }

    @Override
    public void awaitEnd() throws Exception {
      await(call.ended());
    }
  }
}
