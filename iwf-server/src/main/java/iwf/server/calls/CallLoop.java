package iwf.server.calls;

import io.netty.channel.EventLoop;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.core.time.Agenda;
import iwf.media.relay.RelayContext;
import iwf.server.control.RefusedAction;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives one group, or the private calls, their events and their time on an event loop. */
final class CallLoop implements RelayContext.Loop {
  private static final int MAX_BACKLOG = 1000;

  private final EventLoop thread;
  private final Consumer<RuntimeException> fault;
  private final Agenda agenda = new Agenda(System.nanoTime());
  private final AtomicInteger waiting = new AtomicInteger();
  private final Runnable catchUp = this::catchUp;
  private final Runnable settle = this::settle;
  private final Runnable ring = this::ring;
  private @Nullable Future<?> alarm;
  private long alarmTime;

  /**
   * Makes one with nothing to do.
   *
   * @param fault told when an event throws. Other groups on the thread are not touched.
   */
  CallLoop(EventLoop thread, Consumer<RuntimeException> fault) {
    this.thread = thread;
    this.fault = fault;
  }

  @Override
  public Agenda agenda() {
    return agenda;
  }

  EventLoop thread() {
    return thread;
  }

  /** With so many events waiting, new requests are refused and radio frames are dropped. */
  boolean isOverloaded() {
    return waiting.get() > MAX_BACKLOG;
  }

  @Override
  public void execute(Runnable event) {
    waiting.incrementAndGet();
    try {
      thread.execute(
          () -> {
            waiting.decrementAndGet();
            handle(event);
          });
    } catch (RejectedExecutionException stopped) {
      waiting.decrementAndGet();
    }
  }

  /** Runs a request that is no emergency, or refuses it if too much is waiting. */
  void admit(Switchboard.Reply reply, Runnable request) {
    if (isOverloaded()) {
      reply.refuse(Refusal.NO_RESOURCES);
    } else {
      execute(request);
    }
  }

  /** Runs a last event. The result completes after it, whether or not it throws. */
  CompletionStage<Void> finish(Runnable event) {
    CompletableFuture<Void> done = new CompletableFuture<>();
    execute(event);
    execute(() -> done.complete(null));
    return done;
  }

  /** Runs an operator's request. A refusal is its answer, and no fault. */
  <R> CompletionStage<R> ask(Supplier<R> request) {
    CompletableFuture<R> answer = new CompletableFuture<>();
    execute(
        () -> {
          try {
            answer.complete(request.get());
          } catch (RefusedAction e) {
            answer.completeExceptionally(e);
          } catch (RuntimeException e) {
            answer.completeExceptionally(e);
            throw e;
          }
        });
    return answer;
  }

  @Override
  public void handle(Runnable event) {
    guard(catchUp);
    guard(event);
    guard(settle);
    setAlarm();
  }

  private void catchUp() {
    agenda.advanceTo(System.nanoTime());
  }

  /** Runs what the event left to be done at once. */
  private void settle() {
    agenda.advanceTo(agenda.now());
  }

  private void ring() {
    alarm = null;
    guard(catchUp);
    setAlarm();
  }

  private void guard(Runnable step) {
    try {
      step.run();
    } catch (RuntimeException e) {
      fault.accept(e);
    }
  }

  /** An alarm that is too early is left alone: most timers only ever move later. */
  private void setAlarm() {
    if (agenda.isEmpty() || (alarm != null && alarmTime - agenda.nextDeadline() <= 0)) {
      return;
    }
    if (alarm != null) {
      alarm.cancel(false);
    }
    alarmTime = agenda.nextDeadline();
    alarm = thread.schedule(ring, alarmTime - System.nanoTime(), TimeUnit.NANOSECONDS);
  }
}
