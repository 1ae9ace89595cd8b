package iwf.media.link;

import iwf.lmr.api.AdapterHost;
import iwf.media.rtp.Reorderer;
import java.time.Duration;
import java.util.function.ObjIntConsumer;

/** A {@link Reorderer} on an adapter's clock, which counts its drops with the gateway. */
public final class OrderedStream<T> {
  /** Long enough for a packet of three frames to be overtaken by the next. */
  private static final Duration PATIENCE = Duration.ofMillis(70);

  private final AdapterHost host;
  private final Reorderer<T> reorderer;
  private final Alarm alarm;
  private boolean closed;

  /** {@code next} takes each packet with the number missing before it. It may only close this. */
  public OrderedStream(AdapterHost host, ObjIntConsumer<T> next) {
    this.host = host;
    this.alarm = new Alarm(host);
    this.reorderer =
        new Reorderer<>(
            PATIENCE,
            new Reorderer.Sink<>() {
              @Override
              public void next(T packet, int missingBefore) {
                if (!closed) {
                  next.accept(packet, missingBefore);
                }
              }

              @Override
              public void dropped(String reason) {
                host.dropped(reason);
              }
            });
  }

  public void offer(int ssrc, int sequence, T packet) {
    reorderer.offer(ssrc, sequence & 0xFFFF, packet, host.nanoTime());
    arm();
  }

  /** Delivers all that waits behind a gap. */
  public void flush() {
    reorderer.flush();
    arm();
  }

  /** Nothing is delivered after this. */
  public void close() {
    closed = true;
    alarm.cancel();
  }

  private void arm() {
    if (reorderer.isWaiting() && !closed) {
      long wait = Math.max(0, reorderer.deadline() - host.nanoTime());
      alarm.set(Duration.ofNanos(wait), this::expire);
    } else {
      alarm.cancel();
    }
  }

  private void expire() {
    reorderer.expire(host.nanoTime());
    arm();
  }
}
