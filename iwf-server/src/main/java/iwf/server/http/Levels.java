package iwf.server.http;

import iwf.core.directory.McpttId;
import iwf.server.control.Audio;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** The level meters. Only groups that are talking while somebody watches are decoded for them. */
final class Levels {
  /** Decoding for a meter takes time from the codecs that calls need. */
  static final int MAX_METERED = 16;

  static final int SILENCE = -60;

  private record Meter(AtomicInteger loudest, Runnable stop) {}

  private final Audio audio;
  private final Map<McpttId, Meter> meters = new HashMap<>();

  Levels(Audio audio) {
    this.audio = audio;
  }

  /** Of each group, the loudest frame since the last reading, in dBFS. */
  Map<McpttId, Integer> read(Stream<McpttId> talking) {
    Map<McpttId, Integer> levels = new HashMap<>();
    talking
        .limit(MAX_METERED)
        .forEach(
            group ->
                levels.put(
                    group,
                    meters.computeIfAbsent(group, this::meter).loudest().getAndSet(SILENCE)));
    for (McpttId group : List.copyOf(meters.keySet())) {
      if (!levels.containsKey(group)) {
        Objects.requireNonNull(meters.remove(group)).stop().run();
      }
    }
    return levels;
  }

  private Meter meter(McpttId group) {
    AtomicInteger loudest = new AtomicInteger(SILENCE);
    return new Meter(
        loudest,
        audio.listen(group, frame -> loudest.accumulateAndGet(dbfs(frame.data()), Math::max)));
  }

  static int dbfs(byte[] pcm) {
    ShortBuffer samples = ByteBuffer.wrap(pcm).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
    long energy = 0;
    while (samples.hasRemaining()) {
      long sample = samples.get();
      energy += sample * sample;
    }
    double power = (double) energy / samples.capacity() / Short.MIN_VALUE / Short.MIN_VALUE;
    return (int) Math.round(Math.max(SILENCE, 10 * Math.log10(power)));
  }
}
