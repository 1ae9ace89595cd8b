package iwf.server.http;

import iwf.core.directory.McpttId;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.server.control.Audio;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The push-to-talk button of one client on one group. Whatever becomes of the client, the button
 * does not stay down. For one thread.
 */
final class TalkButton {
  static final int FRAME_OCTETS = 640;

  /** A browser that has frozen, or a network that has gone, sends no release. */
  static final Duration STALL = Duration.ofSeconds(2);

  /** More speech than time has passed would overrun what the gateway holds. */
  static final Duration MAX_AHEAD = Duration.ofSeconds(3);

  /** What the client is told. */
  enum News {
    GRANTED,
    REFUSED,
    STALLED,
    TOO_FAST
  }

  private final class Press implements Audio.Events {
    final long startedAt = nanoTime.getAsLong();
    long lastFrameAt = startedAt;
    long frames;
    Audio.@Nullable Microphone microphone;

    @Override
    public void granted() {
      thread.execute(() -> tell(News.GRANTED));
    }

    @Override
    public void refused() {
      thread.execute(() -> end(News.REFUSED));
    }

    /** Also after the release: a short press may be over before the floor is decided. */
    void tell(News news) {
      if (latest == this) {
        client.accept(news);
      }
    }

    void end(News why) {
      release();
      tell(why);
    }

    void release() {
      if (microphone != null) {
        microphone.release();
        microphone = null;
      }
    }
  }

  private final Audio audio;
  private final McpttId group;
  private final Executor thread;
  private final LongSupplier nanoTime;
  private final Consumer<News> client;
  private @Nullable Press latest;

  TalkButton(
      Audio audio, McpttId group, Executor thread, LongSupplier nanoTime, Consumer<News> client) {
    this.audio = audio;
    this.group = group;
    this.thread = thread;
    this.nanoTime = nanoTime;
    this.client = client;
  }

  boolean isDown() {
    return latest != null && latest.microphone != null;
  }

  /** Throws {@link RefusedAction} if the group cannot be talked on. */
  void press() {
    release();
    Press press = new Press();
    latest = press;
    press.microphone = audio.talk(group, press);
  }

  /** A frame that crosses a refusal on the wire is dropped. */
  void speak(byte[] frame) {
    Press press = latest;
    if (press == null || press.microphone == null) {
      return;
    }
    press.lastFrameAt = nanoTime.getAsLong();
    long spoken = ++press.frames * VoiceFrame.DURATION.toNanos();
    if (spoken - (press.lastFrameAt - press.startedAt) > MAX_AHEAD.toNanos()) {
      press.end(News.TOO_FAST);
    } else {
      press.microphone.send(VoiceFrame.of(Codec.PCM_16K, frame));
    }
  }

  void release() {
    if (latest != null) {
      latest.release();
    }
  }

  /** To be called several times a second. */
  void watch() {
    if (latest != null
        && isDown()
        && nanoTime.getAsLong() - latest.lastFrameAt >= STALL.toNanos()) {
      latest.end(News.STALLED);
    }
  }
}
