package iwf.lab.demo;

import iwf.core.alert.AlertMessage.Request;
import iwf.core.alert.News;
import iwf.core.directory.McpttId;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.AlertConsole;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.P25System;
import iwf.lab.p25.Talk;
import iwf.lab.site.Event;
import iwf.lab.websocket.WebSocketRadios;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Location;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.Vocoders;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;

/** An emergency call that pre-empts a phone, and an alarm with its location. */
final class EmergencyScenes extends Scenes {
  private static final int TALKGROUP = 1;
  private static final McpttId DISPATCH = McpttSystem.id("dispatch");
  private static final McpttId ENGINE = McpttId.of("sip:engine5@lmr.example.org");
  private static final McpttId MEDIC = McpttId.of("sip:medic2@lmr.example.org");
  private static final Location MAIN_STREET = Location.of(44.97785, -93.26501);

  /** How much of dispatch the radios hear. */
  private static final Duration FIRST_WORDS = Duration.ofMillis(700);

  /** In degrees: the step in which TS 23.032 codes a longitude. */
  private static final double RESOLUTION = 360.0 / (1 << 24);

  private final Testbed testbed;
  private final P25System p25;
  private final ServerGroup fire;
  private final AlertConsole console;

  EmergencyScenes(
      Testbed testbed, McpttSystem mcptt, Vocoders vocoders, Timeline timeline, Verdicts verdicts) {
    super(vocoders, timeline, verdicts);
    this.testbed = testbed;
    this.p25 = testbed.p25();
    this.fire = mcptt.group("fire1");
    this.console = mcptt.alerts();
  }

  @Override
  void play() throws IOException, InterruptedException, ExecutionException, TimeoutException {
    p25.delayGrants(Duration.ZERO, false);
    fire.delayGrants(Duration.ZERO);
    emergencyCall();
    alarm();
  }

  private void emergencyCall()
      throws IOException, InterruptedException, ExecutionException, TimeoutException {
    timeline.heading("Dispatch is talking when Engine 5 keys up in an emergency, and cuts in.");
    CompletableFuture<Void> onAir = new CompletableFuture<>();
    p25.onEvent(
        event -> {
          if (event.kind() == Event.Kind.HEARING) {
            onAir.complete(null);
          }
        });
    List<VoiceFrame> routine = frames(Phrases.SECOND_ALARM, Codec.AMR_WB);
    Future<List<Long>> phone = fire.talk(DISPATCH, routine);
    await(onAir);
    Thread.sleep(FIRST_WORDS.toMillis());
    List<Long> sentAt =
        await(p25.talk(Talk.of(TALKGROUP, 51, frames(Phrases.DONT_ENTER, Codec.IMBE)).emergency()));
    verdicts.judge(
        Phrases.DONT_ENTER, sentAt, ENGINE.toString(), hearing(fire.awaitHeard(PATIENCE)));
    int spoken = await(phone).size();
    verdicts.check(
        spoken < routine.size(),
        "Dispatch lost the floor after " + spoken + " of " + routine.size() + " frames");
    p25.awaitHeard(PATIENCE);

    Optional<McpttId> declarer = fire.awaitUrgency(Urgency.EMERGENCY, PATIENCE);
    McpttId alerted = console.await(Request.class, PATIENCE).news().sender();
    verdicts.check(
        declarer.equals(Optional.of(ENGINE)) && alerted.equals(ENGINE),
        "The emergency and its alert are both in Engine 5's name");
    await(fire.cancel(DISPATCH, Urgency.EMERGENCY));
    await(console.cancel(DISPATCH, fire.id(), ENGINE));
  }

  private void alarm()
      throws IOException, InterruptedException, ExecutionException, TimeoutException {
    timeline.heading(
        "Medic 2, on a vendor's system, presses the orange button. P25 has no alarm message, so it gets a tone.");
    WebSocketRadios vendor = testbed.connectWebSocket();
    timeline.remark("vendor", "unit 7 raises an alarm, at " + MAIN_STREET);
    boolean stored = await(vendor.raise(Alarm.on(TALKGROUP, 7).withLocation(MAIN_STREET)));
    verdicts.check(stored, "The alarm is on disk, and the radio is told so");
    News news = console.await(Request.class, PATIENCE).news();
    Location at = news.indicators().location();
    verdicts.check(
        news.sender().equals(MEDIC)
            && at != null
            && Math.abs(at.latitude() - MAIN_STREET.latitude()) <= RESOLUTION
            && Math.abs(at.longitude() - MAIN_STREET.longitude()) <= RESOLUTION,
        "The MCPTT system knows who it is, and where");
    verdicts.check(p25.awaitHeard(PATIENCE).ended(), "The P25 radios hear the tone");
    await(console.cancel(DISPATCH, fire.id(), MEDIC));
  }
}
