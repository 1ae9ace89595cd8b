package iwf.lab.adapters;

import static iwf.lab.adapters.Simulators.speech;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.gateway.FreePorts;
import iwf.lab.websocket.WebSocketRadios;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Location;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import iwf.lmr.websocket.wire.Address;
import iwf.lmr.websocket.wire.Event;
import iwf.lmr.websocket.wire.Fields;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.Stream;

/** A client with every feature. */
public final class WebSocketSystem implements SimulatedSystem {
  private final int port = FreePorts.one();
  private WebSocketRadios radios;
  private int lastCall = -1;

  public WebSocketSystem() throws IOException {}

  @Override
  public Map<String, String> settings() {
    List<String> features =
        Stream.of(Feature.values())
            .map(Event::spell)
            .filter(word -> !word.equals("single-channel"))
            .toList();
    return Map.of(
        "listen",
        "ws://127.0.0.1:" + port,
        "token",
        WebSocketRadios.TOKEN,
        "features",
        features.toString());
  }

  @Override
  public void start() throws Exception {
    radios = WebSocketRadios.connect(port);
  }

  @Override
  public void cutPower() {
    if (radios != null) {
      radios.close();
      radios = null;
    }
  }

  @Override
  public Future<?> talk(int talkgroup, Talker talker, List<VoiceFrame> frames) {
    return radios.talk(talkgroup, talker, frames);
  }

  @Override
  public Speech awaitHeard() throws Exception {
    return speech(radios.awaitHeard(PATIENCE));
  }

  @Override
  public void denyChannel() {
    radios.beBusy(true);
  }

  @Override
  public void awaitNotHeard() throws Exception {
    radios.await("not-heard", PATIENCE);
  }

  @Override
  public void affiliate(int talkgroup, int unit, boolean present) {
    radios.affiliate(talkgroup, unit, present);
  }

  @Override
  public Future<?> raise(Alarm alarm) {
    return radios.raise(alarm).thenAccept(stored -> assertTrue(stored));
  }

  @Override
  public Future<?> cancel(Alarm alarm) {
    return radios.cancel(alarm, alarm.unit()).thenAccept(taken -> assertTrue(taken));
  }

  @Override
  public Alarm awaitAlarm(boolean withdrawn) throws Exception {
    return (withdrawn ? radios.awaitWithdrawal(PATIENCE) : radios.awaitAnnouncement(PATIENCE))
        .alarm();
  }

  @Override
  public void place(int unit, Location location) {
    radios.place(unit, location);
  }

  @Override
  public int awaitRequest(String request) throws Exception {
    return radios.await(request, PATIENCE).id("unit");
  }

  @Override
  public Call dial(int radio, int callee, CallTerms terms) {
    lastCall += 2;
    radios.send(
        Fields.withTerms(
            Event.of("call").with("call", lastCall).with("caller", radio).with("callee", callee),
            terms));
    return new UnitCall(radios, lastCall, radio, callee);
  }

  @Override
  public Call awaitCall() throws Exception {
    Event call = radios.await("call", PATIENCE);
    return new UnitCall(radios, call.id("call"), call.id("caller"), call.id("callee"));
  }

  private record UnitCall(WebSocketRadios radios, int id, int caller, int callee) implements Call {
    @Override
    public void answer() {
      radios.send(Address.call(id).event("answer"));
    }

    @Override
    public void awaitAnswer() throws Exception {
      assertEquals(id, radios.await("answer", PATIENCE).id("call"));
    }

    @Override
    public Future<?> talk(List<VoiceFrame> frames) {
      return radios.talk(Address.call(id), Talker.of(caller), frames);
    }

    @Override
    public Speech awaitHeard() throws Exception {
      return speech(radios.awaitHeard(PATIENCE));
    }

    @Override
    public void hangUp() {
      radios.send(Address.call(id).event("hang-up"));
    }

    @Override
    public void awaitEnd() throws Exception {
      assertEquals(id, radios.await("hang-up", PATIENCE).id("call"));
    }
  }
}
