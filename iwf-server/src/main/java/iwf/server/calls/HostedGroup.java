package iwf.server.calls;

import io.netty.channel.EventLoop;
import iwf.core.directory.McpttId;
import iwf.core.group.Group;
import iwf.server.meters.Meters;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A group of the core, with the loop that it lives on. */
public final class HostedGroup {
  private static final Logger log = LoggerFactory.getLogger(HostedGroup.class);

  private final McpttId id;
  private final Meters meters;
  private final CallLoop loop;
  private final Group group;

  HostedGroup(McpttId id, EventLoop thread, Meters meters, Function<CallLoop, Group> build) {
    this.id = id;
    this.meters = meters;
    this.loop = new CallLoop(thread, this::fault);
    this.group = build.apply(loop);
  }

  /** Runs an event on the group's loop. Any thread may call this. */
  public void post(Consumer<Group> event) {
    loop.execute(() -> event.accept(group));
  }

  public CompletionStage<Void> stop() {
    return loop.finish(group::stop);
  }

  Executor executor() {
    return loop;
  }

  boolean isOverloaded() {
    return loop.isOverloaded();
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
