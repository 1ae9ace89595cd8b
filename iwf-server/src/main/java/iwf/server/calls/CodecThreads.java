package iwf.server.calls;

import io.netty.util.concurrent.DefaultThreadFactory;
import iwf.media.relay.Niceness;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** The threads that run codecs, so that no floor message waits for one. A burst keeps to one. */
public final class CodecThreads implements AutoCloseable {
  private final List<ExecutorService> threads;
  private final AtomicInteger turn = new AtomicInteger();

  /** A queue holds at most one task for each burst. */
  public CodecThreads(int count) {
    DefaultThreadFactory factory = new DefaultThreadFactory("codec", true);
    threads =
        Stream.generate(() -> Executors.newSingleThreadExecutor(factory)).limit(count).toList();
    threads.forEach(thread -> thread.execute(Niceness::carryVoice));
  }

  public Executor next() {
    return threads.get(Math.floorMod(turn.getAndIncrement(), threads.size()));
  }

  @Override
  public void close() {
    threads.forEach(ExecutorService::shutdown);
  }
}
