package iwf.server.calls;

import io.netty.channel.EventLoop;
import iwf.core.directory.McpttId;
import iwf.core.group.Group;
import iwf.core.talk.GroupContext;
import iwf.server.meters.Meters;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A group of the core, with the loop that it lives on. */
final class HostedGroup<T> {
  private static final Logger log = LoggerFactory.getLogger(HostedGroup.class);

  private final McpttId id;
  private final Meters meters;
  private final CallLoop loop;
  private final GroupContext context;
  private final T core;
  private final Group group;

  /**
   * Builds the core on the caller's thread.
   *
   * @param asGroup the core, or the part of it that takes the edges' events
   */
  HostedGroup(
      McpttId id,
      EventLoop thread,
      Meters meters,
      Function<CallLoop, GroupContext> contextOn,
      BiFunction<GroupContext, CallLoop, T> build,
      Function<T, Group> asGroup) {
    this.id = id;
    this.meters = meters;
    this.loop = new CallLoop(thread, this::fault);
    this.context = contextOn.apply(loop);
    this.core = build.apply(context, loop);
    this.group = asGroup.apply(core);
  }

  /** Runs an event on the group's loop. Any thread may call this. */
  void post(Consumer<Group> event) {
    loop.execute(() -> event.accept(group));
  }

  void postToCore(Consumer<T> event) {
    loop.execute(() -> event.accept(core));
  }

  CompletionStage<Void> stop() {
    return loop.finish(group::stop);
  }

  /** For use on {@link #loop} only. */
  GroupContext context() {
    return context;
  }

  <R> CompletionStage<R> ask(Function<Group, R> question) {
    return loop.ask(() -> question.apply(group));
  }

  CallLoop loop() {
    return loop;
  }

  /** A broken invariant ends this group's call, and leaves none of its radios keyed. */
  private void fault(RuntimeException cause) {
    meters.fault("group");
    log.error("{}: internal error; ending its call", id, cause);
    try {
      group.abort();
    } catch (RuntimeException again) {
      log.error("{}: and ending the call failed too", id, again);
    }
  }
}
