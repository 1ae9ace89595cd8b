package iwf.media.relay;

import iwf.core.time.Agenda;
import iwf.media.codec.Vocoders;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * What one group's media runs on.
 *
 * @param codecs gives the thread that is to code the next burst
 * @param dropped counts a frame or packet, by reason, from any thread
 * @param delays told how long some of the frames stayed with us
 */
public record RelayContext(
    Loop loop,
    Supplier<Executor> codecs,
    Vocoders vocoders,
    Consumer<String> dropped,
    Delays delays) {
  /** From a frame's arrival to its leaving for one listener. */
  public interface Delays {
    void frameLeft(boolean toRadio, long nanos);
  }

  public RelayContext(
      Loop loop, Supplier<Executor> codecs, Vocoders vocoders, Consumer<String> dropped) {
    this(loop, codecs, vocoders, dropped, (toRadio, nanos) -> {});
  }

  /**
   * The event loop that owns the group. Each task is one event: the agenda is brought up to date
   * around it.
   */
  public interface Loop extends Executor {
    Agenda agenda();

    /** Runs an event that arose on the loop's own thread, before returning. */
    void handle(Runnable event);

    /** Runs an event later. Any thread may call this. */
    @Override
    void execute(Runnable event);
  }

  public Agenda agenda() {
    return loop.agenda();
  }
}
