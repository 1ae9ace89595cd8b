package iwf.server.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import iwf.lmr.api.VoiceFrame;
import iwf.server.control.Audio;
import iwf.server.http.TalkButton.News;
import iwf.server.live.Sites;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TalkButtonTest implements Audio, Audio.Microphone {
  private final List<News> told = new ArrayList<>();
  private final List<Audio.Events> presses = new ArrayList<>();
  private long now;
  private int frames;
  private int releases;
  private final TalkButton button =
      new TalkButton(this, Sites.group(0), Runnable::run, () -> now, told::add);

  @Test
  void aClientThatFallsSilentIsUnkeyedOnce() {
    button.press();
    now += TalkButton.STALL.toNanos() - 1;
    button.speak(new byte[TalkButton.FRAME_OCTETS]);
    now += TalkButton.STALL.toNanos() - 1;
    button.watch();
    assertEquals(0, releases);

    now++;
    button.watch();
    button.watch();
    button.speak(new byte[TalkButton.FRAME_OCTETS]);
    button.release();
    assertEquals(List.of(1, 1), List.of(frames, releases));
    assertEquals(List.of(News.STALLED), told);
  }

  @Test
  void aFloodIsCutOff() {
    button.press();
    IntStream.range(0, 1000).forEach(i -> button.speak(new byte[TalkButton.FRAME_OCTETS]));
    assertEquals(List.of(150, 1), List.of(frames, releases));
    assertEquals(List.of(News.TOO_FAST), told);
  }

  @Test
  void aRefusalAfterTheReleaseIsToldButDoesNotEndTheNextPress() {
    button.press();
    button.release();
    presses.get(0).refused();
    assertEquals(List.of(News.REFUSED), told);

    button.press();
    presses.get(0).refused();
    presses.get(1).granted();
    assertEquals(List.of(News.REFUSED, News.GRANTED), told);
    assertTrue(button.isDown());
  }

  @Override
  public Runnable listen(McpttId group, Consumer<VoiceFrame> listener) {
    throw new AssertionError();
  }

  @Override
  public Microphone talk(McpttId group, Audio.Events events) {
    presses.add(events);
    return this;
  }

  @Override
  public void send(VoiceFrame frame) {
    frames++;
  }

  @Override
  public void release() {
    releases++;
  }
}
