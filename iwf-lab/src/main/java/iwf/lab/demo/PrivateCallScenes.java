package iwf.lab.demo;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Notice;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.mcptt.PlacedCall;
import iwf.lab.mcptt.PrivatePhone;
import iwf.lab.mcptt.RefusedException;
import iwf.lab.p25.P25System;
import iwf.lab.p25.RadioCall;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.media.codec.Vocoders;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;

/** A private call that is renegotiated, and one that is forwarded. */
final class PrivateCallScenes extends Scenes {
  private static final McpttId ENGINE = McpttId.of("sip:engine5@lmr.example.org");

  private final P25System p25;
  private final PrivatePhone dispatch;

  PrivateCallScenes(
      Testbed testbed, McpttSystem mcptt, Vocoders vocoders, Timeline timeline, Verdicts verdicts) {
    super(vocoders, timeline, verdicts);
    this.p25 = testbed.p25();
    this.dispatch = mcptt.privatePhone("dispatch");
  }

  @Override
  void play() throws IOException, InterruptedException, ExecutionException, TimeoutException {
    renegotiated();
    forwarded();
  }

  private void renegotiated()
      throws IOException, InterruptedException, ExecutionException, TimeoutException {
    timeline.heading(
        "Dispatch offers Engine 5 a duplex private call. The radio is half duplex, so the phone calls again.");
    Set<Axis> axes = refusalOf(dispatch.call(ENGINE, CallTerms.USUAL.withDuplex(true))).axes();
    PlacedCall phone =
        dispatch.call(ENGINE, CallTerms.USUAL.withDuplex(!axes.contains(Axis.FLOOR_CONTROL)));
    RadioCall radio = p25.awaitCall(PATIENCE);
    radio.answer();
    await(phone.answered());

    List<Long> sentAt = await(phone.talk(frames(Phrases.SECOND_ALARM, Codec.AMR_WB)));
    verdicts.judge(
        Phrases.SECOND_ALARM, sentAt, "unit 1000", hearing("p25", radio.awaitHeard(PATIENCE)));
    phone.hangUp();
    await(radio.ended());
  }

  private void forwarded()
      throws IOException, InterruptedException, ExecutionException, TimeoutException {
    timeline.heading(
        "Engine 5 lets the next call ring. After 2 s it is forwarded to Ladder 2, who answers.");
    CallTerms terms = CallTerms.USUAL.withManualAnswer(true).withCallerTalkingFirst(false);
    PlacedCall unanswered = dispatch.call(ENGINE, terms);
    p25.awaitCall(PATIENCE).ring();
    await(unanswered.ended());
    PlacedCall phone =
        dispatch.follow((Notice.Forward) dispatch.awaitNotice(PATIENCE).content(), terms);
    RadioCall radio = p25.awaitCall(PATIENCE);
    radio.answer();
    await(phone.answered());

    List<Long> sentAt = await(radio.talk(frames(Phrases.DONT_ENTER, Codec.IMBE)));
    verdicts.judge(
        Phrases.DONT_ENTER,
        sentAt,
        "sip:ladder2@lmr.example.org",
        hearing(phone.awaitHeard(PATIENCE)));
    radio.hangUp();
    await(phone.ended());
  }

  private static RefusedException refusalOf(PlacedCall call)
      throws InterruptedException, ExecutionException, TimeoutException {
    try {
      await(call.answered());
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RefusedException refusal) {
        return refusal;
      }
      throw e;
    }
    throw new ExecutionException("a half-duplex radio took a duplex call", null);
  }
}
