package iwf.lab.demo;

import iwf.core.directory.McpttId;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.mcptt.Phone;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.P25System;
import iwf.lab.p25.Talk;
import iwf.lab.radio.Heard;
import iwf.lab.websocket.WebSocketRadios;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Location;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.Vocoders;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;

/** A county's radio traffic, over and over, for somebody to watch and join on the console. */
final class Shift extends Scenes {
  static final String COUNTY =
      """
      groups:
        - {id: "sip:fire1@mcptt.example.com", name: Fire Dispatch, talkgroups: {p25: 1, ws: 1}}
        - {id: "sip:fire2@mcptt.example.com", name: Fireground, talkgroups: {p25: 2}}
        - id: sip:ems@lmr.example.org
          name: EMS
          talkgroups: {ws: 2}
          members: [sip:hospital@mcptt.example.com]
        - {id: "sip:check@lmr.example.org", name: Radio Check, talkgroups: {repeater: 1, ws: 3}}
      users:
        - {id: "sip:engine5@lmr.example.org", name: Engine 5, units: {p25: 51}}
        - {id: "sip:ladder2@lmr.example.org", name: Ladder 2, units: {p25: 53}}
        - {id: "sip:medic2@lmr.example.org", name: Medic 2, units: {ws: 7}}
        - {id: "sip:dispatch@mcptt.example.com", name: Dispatch, units: {p25: 1000}}
        - {id: "sip:hospital@mcptt.example.com", name: Hospital, units: {ws: 1001}}
        - {id: "sip:repeater@lmr.example.org", name: Analog radio}
        - {id: "sip:gateway.operator@lmr.example.org", name: Operator}
      """;

  private static final Duration PAUSE = Duration.ofMillis(1500);
  private static final int ROUNDS_TO_AN_ALARM = 8;
  private static final McpttId DISPATCH = McpttSystem.id("dispatch");
  private static final McpttId MEDIC = McpttId.of("sip:medic2@lmr.example.org");

  private interface Step {
    Future<?> start() throws IOException, InterruptedException, TimeoutException;
  }

  private final Testbed testbed;
  private final McpttSystem mcptt;
  private final ServerGroup fire;
  private final Phone hospital;
  private final Duration length;
  private long endsAt;

  Shift(
      Testbed testbed,
      McpttSystem mcptt,
      Vocoders vocoders,
      Timeline timeline,
      Verdicts verdicts,
      Duration length) {
    super(vocoders, timeline, verdicts);
    this.testbed = testbed;
    this.mcptt = mcptt;
    this.fire = mcptt.group("fire1");
    this.hospital = mcptt.phone("hospital", McpttId.of("sip:ems@lmr.example.org"));
    this.length = length;
  }

  @Override
  void play() throws IOException, InterruptedException, ExecutionException, TimeoutException {
    endsAt = System.nanoTime() + length.toNanos();
    P25System p25 = testbed.p25();
    WebSocketRadios vendor = testbed.connectWebSocket();
    p25.awaitRegistration(2, PATIENCE);
    await(fire.affiliated());
    await(hospital.affiliate());
    Thread parrot = new Thread(this::parrot, "parrot");
    parrot.setDaemon(true);
    parrot.start();

    for (int round = 0; !isOver(); round++) {
      step(() -> p25.talk(Talk.of(1, 51, frames(Phrases.ON_SCENE, Codec.IMBE))));
      step(() -> fire.talk(DISPATCH, frames(Phrases.SECOND_ALARM, Codec.AMR_WB)));
      step(() -> vendor.talk(2, Talker.of(7), frames(Phrases.RESPONDING, Codec.PCM_8K)));
      step(() -> p25.talk(Talk.of(2, 53, frames(Phrases.DONT_ENTER, Codec.IMBE))));
      if (round % ROUNDS_TO_AN_ALARM == 1) {
        step(() -> vendor.raise(Alarm.on(1, 7).withLocation(Location.of(44.97785, -93.26501))));
      } else if (round % ROUNDS_TO_AN_ALARM == 4) {
        step(() -> mcptt.alerts().cancel(DISPATCH, fire.id(), MEDIC));
      }
    }
    parrot.interrupt();
  }

  private boolean isOver() {
    return System.nanoTime() - endsAt >= 0;
  }

  /** It may well fail: the visitor can talk over it, or take its system out of service. */
  private void step(Step step) throws InterruptedException {
    if (isOver()) {
      return;
    }
    try {
      await(step.start());
    } catch (IOException | ExecutionException | TimeoutException | IllegalStateException e) {
      timeline.remark("lab", "a simulated user did not get through: " + e.getMessage());
    }
    Thread.sleep(PAUSE.toMillis());
  }

  /** A radio on the analog repeater says back whatever it hears. */
  private void parrot() {
    try {
      while (!isOver()) {
        Heard heard = testbed.repeater().awaitHeard(length);
        timeline.remark(
            "repeater",
            "a radio heard "
                + heard.frames().size() * VoiceFrame.DURATION.toMillis()
                + " ms, and says it back");
        Thread.sleep(PAUSE.dividedBy(2).toMillis());
        step(() -> testbed.repeater().talk(heard.frames()));
      }
    } catch (InterruptedException | TimeoutException over) {
      // So is the shift.
    }
  }
}
