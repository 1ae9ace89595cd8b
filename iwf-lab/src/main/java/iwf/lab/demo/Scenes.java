package iwf.lab.demo;

import static java.util.concurrent.TimeUnit.SECONDS;

import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.demo.Verdicts.Hearing;
import iwf.lab.mcptt.Reception;
import iwf.lab.radio.Heard;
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

/** One part of the demonstration. All the parts share one gateway. */
abstract class Scenes {
  static final String ROSTER =
      """
      groups:
        - id: sip:fire1@mcptt.example.com
          talkgroups: {p25: 1, ws: 1}
        - id: sip:ems@lmr.example.org
          talkgroups: {repeater: 1}
          members: [sip:alice@mcptt.example.com]
      users:
        - id: sip:engine5@lmr.example.org
          units: {p25: 51}
          forwarding: {when: no-answer, after: 2s, to: "sip:ladder2@lmr.example.org"}
        - id: sip:ladder2@lmr.example.org
          units: {p25: 53}
        - id: sip:medic2@lmr.example.org
          units: {ws: 7}
        - id: sip:dispatch@mcptt.example.com
          units: {p25: 1000}
      """;

  static final Duration PATIENCE = Duration.ofSeconds(15);

  final Timeline timeline;
  final Verdicts verdicts;
  private final Vocoders vocoders;

  Scenes(Vocoders vocoders, Timeline timeline, Verdicts verdicts) {
    this.vocoders = vocoders;
    this.timeline = timeline;
    this.verdicts = verdicts;
  }

  abstract void play()
      throws IOException, InterruptedException, ExecutionException, TimeoutException;

  Hearing hearing(String listener, Heard heard) {
    String talker = heard.talker().isKnown() ? heard.talker().toString() : "";
    return new Hearing(listener, talker, sound(heard.frames()), heard.arrivals());
  }

  Hearing hearing(Reception heard) {
    return new Hearing(
        "phone", Objects.toString(heard.talker(), ""), sound(heard.frames()), heard.arrivals());
  }

  List<VoiceFrame> frames(Phrases phrase, Codec codec) {
    return phrase.sound().encode(vocoders.find(codec).orElseThrow());
  }

  private Sound sound(List<VoiceFrame> frames) {
    return Sound.decode(vocoders.find(frames.get(0).codec()).orElseThrow(), frames);
  }

  static <T> T await(Future<T> step)
      throws InterruptedException, ExecutionException, TimeoutException {
    return step.get(PATIENCE.toSeconds(), SECONDS);
  }
}
