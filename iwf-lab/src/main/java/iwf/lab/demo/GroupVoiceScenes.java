package iwf.lab.demo;

import static java.util.concurrent.TimeUnit.SECONDS;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.demo.Verdicts.Hearing;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.mcptt.Phone;
import iwf.lab.mcptt.Reception;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.P25System;
import iwf.lab.p25.Talk;
import iwf.lab.radio.Heard;
import iwf.lab.usrp.Repeater;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.Vocoders;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;

/** Group calls in both directions, with the gateway in each of its roles. */
final class GroupVoiceScenes {
  static final String ROSTER =
      """
      groups:
        - id: sip:fire1@mcptt.example.com
          talkgroups: {p25: 1}
        - id: sip:ems@lmr.example.org
          talkgroups: {repeater: 1}
          members: [sip:alice@mcptt.example.com]
      users:
        - id: sip:engine5@lmr.example.org
          units: {p25: 51}
        - id: sip:dispatch@mcptt.example.com
          units: {p25: 1000}
      """;

  private static final int TALKGROUP = 1;
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private final Vocoders vocoders;
  private final Timeline timeline;
  private final Verdicts verdicts;
  private final P25System p25;
  private final Repeater repeater;
  private final ServerGroup fire;
  private final Phone alice;

  GroupVoiceScenes(
      Testbed testbed, McpttSystem mcptt, Vocoders vocoders, Timeline timeline, Verdicts verdicts) {
    this.vocoders = vocoders;
    this.timeline = timeline;
    this.verdicts = verdicts;
    this.p25 = testbed.p25();
    this.repeater = testbed.repeater();
    this.fire = mcptt.group("fire1");
    this.alice = mcptt.phone("alice", McpttId.of("sip:ems@lmr.example.org"));
  }

  void play() throws IOException, InterruptedException, ExecutionException, TimeoutException {
    p25.awaitRegistration(TALKGROUP, PATIENCE);
    await(fire.affiliated());
    await(alice.affiliate());

    timeline.heading("A P25 radio keys up on a group of the MCPTT system.");
    radioTalks(51, "sip:engine5@lmr.example.org", Phrases.ON_SCENE);

    timeline.heading(
        "Dispatch answers from a phone. The P25 system takes 650 ms to find a channel.");
    p25.delayGrants(Duration.ofMillis(650), true);
    List<Long> sentAt =
        await(fire.talk(McpttSystem.id("dispatch"), frames(Phrases.SECOND_ALARM, Codec.AMR_WB)));
    verdicts.judge(
        Phrases.SECOND_ALARM, sentAt, "unit 1000", hearing("p25", p25.awaitHeard(PATIENCE)));

    timeline.heading(
        "A radio that is not in the roster warns the crew. The floor takes 700 ms, and \"don't\" survives.");
    fire.delayGrants(Duration.ofMillis(700));
    radioTalks(52, "sip:52@lmr.example.org", Phrases.DONT_ENTER);

    timeline.heading("A phone calls a group of the gateway's own, which is on an analog repeater.");
    await(alice.call(GroupType.PREARRANGED, false));
    sentAt = await(alice.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
    verdicts.judge(Phrases.RESPOND, sentAt, "", hearing("repeater", repeater.awaitHeard(PATIENCE)));

    timeline.heading("An analog radio answers.");
    sentAt = await(repeater.talk(frames(Phrases.RESPONDING, Codec.PCM_8K)));
    verdicts.judge(
        Phrases.RESPONDING,
        sentAt,
        "sip:repeater@lmr.example.org",
        hearing(alice.awaitHeard(PATIENCE)));
  }

  private void radioTalks(int unit, String identity, Phrases phrase)
      throws IOException, InterruptedException, ExecutionException, TimeoutException {
    List<Long> sentAt = await(p25.talk(Talk.of(TALKGROUP, unit, frames(phrase, Codec.IMBE))));
    verdicts.judge(phrase, sentAt, identity, hearing(fire.awaitHeard(PATIENCE)));
  }

  private Hearing hearing(String listener, Heard heard) {
    String talker = heard.talker().isKnown() ? heard.talker().toString() : "";
    return new Hearing(listener, talker, sound(heard.frames()), heard.arrivals());
  }

  private Hearing hearing(Reception heard) {
    return new Hearing(
        "phone", Objects.toString(heard.talker(), ""), sound(heard.frames()), heard.arrivals());
  }

  private List<VoiceFrame> frames(Phrases phrase, Codec codec) {
    return phrase.sound().encode(vocoders.find(codec).orElseThrow());
  }

  private Sound sound(List<VoiceFrame> frames) {
    return Sound.decode(vocoders.find(frames.get(0).codec()).orElseThrow(), frames);
  }

  private static <T> T await(Future<T> step)
      throws InterruptedException, ExecutionException, TimeoutException {
    return step.get(PATIENCE.toSeconds(), SECONDS);
  }
}
