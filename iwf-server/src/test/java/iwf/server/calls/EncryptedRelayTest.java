package iwf.server.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import iwf.core.directory.FloorRules;
import iwf.core.floor.Loss;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.FakeHost;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class EncryptedRelayTest implements Transmission {
  private static final Talker RADIO = Talker.of(51);

  private final FakeHost host = new FakeHost();
  private final List<String> log = new ArrayList<>();
  private final List<Integer> sent = new ArrayList<>();
  private final List<Loss> losses = new ArrayList<>();
  private final EncryptedRelay relay =
      new EncryptedRelay(host, this::keyUp, FloorRules.DEFAULT, losses::add);
  private Events answers;
  private boolean grants = true;
  private boolean throwsOnce;
  private int spoken;

  private Transmission keyUp(Talker talker, Events events) {
    log.add("key " + talker.unit());
    answers = events;
    if (grants) {
      events.granted();
    }
    return this;
  }

  @Override
  public void send(VoiceFrame frame) {
    if (throwsOnce) {
      throwsOnce = false;
      throw new IllegalStateException();
    }
    sent.add(ByteBuffer.wrap(frame.data()).getInt());
  }

  @Override
  public void end() {
    log.add("end");
  }

  private void talk(Talker talker, int frames) {
    for (int i = 0; i < frames; i++) {
      byte[] number = ByteBuffer.allocate(4).putInt(spoken++).array();
      relay.voice(talker, VoiceFrame.of(new Codec("secret", 8000), number));
      host.advanceMillis(20);
    }
  }

  private void assertEnds(String story, int firstFrame, int frames, Loss... lost) {
    host.advanceMillis(20_000);
    assertEquals(story, String.join(", ", log));
    assertEquals(IntStream.range(firstFrame, firstFrame + frames).boxed().toList(), sent);
    assertEquals(List.of(lost), losses);
  }

  @AfterEach
  void leavesNoTimer() {
    assertEquals(0, host.pendingTasks());
  }

  @Test
  void holdsEveryFrameForASlowGrantAndPlaysThemInTime() {
    grants = false;
    talk(RADIO, 50);
    relay.unkeyed();
    answers.granted();
    host.advanceMillis(490);
    assertEquals(25, sent.size());
    assertEnds("key 51, end", 0, 50);
  }

  @Test
  void waitsForTheTalkersName() {
    talk(Talker.UNKNOWN, 10);
    talk(RADIO, 10);
    relay.unkeyed();
    assertEnds("key 51, end", 0, 20);
  }

  @Test
  void unkeysWhenTheVoiceStopsWithNoUnkey() {
    talk(RADIO, 5);
    host.advanceMillis(520);
    assertEquals(List.of("key 51", "end"), log);
    assertEnds("key 51, end", 0, 5);
  }

  @Test
  void cutsOffATalkerWhoNeverLetsGo() {
    talk(RADIO, 2000);
    assertEquals(List.of("key 51", "end"), log);
    assertEnds("key 51, end", 0, 1501, Loss.TOO_LONG);
  }

  @Test
  void asksAgainAfterARefusalAndGoesOnWhereItWas() {
    talk(RADIO, 10);
    answers.refused(Refusal.BUSY);
    talk(RADIO, 30);
    relay.unkeyed();
    assertEnds("key 51, end, key 51, end", 0, 40);
  }

  @Test
  void withdrawsARequestThatIsNeverAnswered() {
    grants = false;
    talk(RADIO, 10);
    relay.unkeyed();
    assertEnds("key 51, end", 0, 0, Loss.NOT_GRANTED);
  }

  @Test
  void playsTwoTalkersInTurn() {
    grants = false;
    talk(RADIO, 10);
    relay.unkeyed();
    talk(Talker.of(52), 10);
    grants = true;
    answers.granted();
    assertEnds("key 51, end, key 52, end", 0, 20);
  }

  @Test
  void anEmergencyDoesNotWaitItsTurn() {
    grants = false;
    talk(RADIO, 10);
    relay.unkeyed();
    grants = true;
    talk(Talker.of(52).withUrgency(Urgency.EMERGENCY), 10);
    assertEnds("key 51, end, key 52, end", 10, 10, Loss.PREEMPTED);
  }

  @Test
  void unkeysAnAdapterThatThrows() {
    throwsOnce = true;
    assertThrows(IllegalStateException.class, () -> talk(RADIO, 1));
    assertEnds("key 51, end", 0, 0);
  }
}
