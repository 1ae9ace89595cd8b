package iwf.lab.demo;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.mcptt.Phone;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.P25System;
import iwf.lab.p25.Talk;
import iwf.lab.usrp.Repeater;
import iwf.lmr.api.Codec;
import iwf.media.codec.Vocoders;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;

/** Group calls in both directions, with the gateway in each of its roles. */
final class GroupVoiceScenes extends Scenes {
  private static final int TALKGROUP = 1;

  private final P25System p25;
  private final Repeater repeater;
  private final ServerGroup fire;
  private final Phone alice;

  GroupVoiceScenes(
      Testbed testbed, McpttSystem mcptt, Vocoders vocoders, Timeline timeline, Verdicts verdicts) {
    super(vocoders, timeline, verdicts);
    this.p25 = testbed.p25();
    this.repeater = testbed.repeater();
    this.fire = mcptt.group("fire1");
    this.alice = mcptt.phone("alice", McpttId.of("sip:ems@lmr.example.org"));
  }

  @Override
  void play() throws IOException, InterruptedException, ExecutionException, TimeoutException {
    playOneExchange();
    playTheRest();
  }

  /** A radio speaks, and a phone answers. */
  void playOneExchange()
      throws IOException, InterruptedException, ExecutionException, TimeoutException {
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
  }

  private void playTheRest()
      throws IOException, InterruptedException, ExecutionException, TimeoutException {
    timeline.heading(
        "A radio that is not in the roster warns the crew. The floor takes 700 ms, and \"don't\" survives.");
    fire.delayGrants(Duration.ofMillis(700));
    radioTalks(52, "sip:52.p25@lmr.example.org", Phrases.DONT_ENTER);

    timeline.heading("A phone calls a group of the gateway's own, which is on an analog repeater.");
    await(alice.call(GroupType.PREARRANGED, false));
    List<Long> sentAt = await(alice.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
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
}
