package iwf.server.calls;

import iwf.config.Settings;
import iwf.core.directory.McpttId;
import iwf.core.regroup.Regroup;
import iwf.core.regroup.RegroupContext;
import iwf.core.regroup.RegroupSignalling;
import iwf.core.regroup.RegroupStore;
import iwf.core.regroup.RegroupSwitchboard;
import iwf.core.regroup.Regroups;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.server.meters.ControlJournal;
import iwf.server.store.Database;
import iwf.server.store.SavedRegroups;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The core's regroups, on the desk's loop. Any thread may call it. */
public final class HostedRegroups implements RegroupSwitchboard {
  private static final Logger log = LoggerFactory.getLogger(HostedRegroups.class);

  private final Edges edges;
  private final Database database;
  private final Supplier<Cells> cells;
  private final CallLoop loop;
  private final Regroups core;

  /** Before the desk has had an event. It reads the saved regroups, and so blocks. */
  public HostedRegroups(
      Edges edges,
      HostedDesk desk,
      RegroupSignalling signalling,
      Database database,
      Supplier<Cells> cells)
      throws IOException {
    this.edges = edges;
    this.database = database;
    this.cells = cells;
    Settings settings = edges.settings();
    this.loop = desk.loop();
    this.core =
        new Regroups(
            new RegroupContext(
                desk.directory(),
                loop.agenda(),
                new SplittableRandom(ThreadLocalRandom.current().nextLong()),
                desk.whereabouts(),
                desk.groups(),
                (notice, outcome) ->
                    signalling.send(notice, why -> loop.execute(() -> outcome.accept(why))),
                edges.groupKeys().following(SavedRegroups.load(database, loop)),
                desk::isInEmergency,
                id -> id.equals(settings.gateway().identity()) || desk.groups().isKnown(id),
                new ControlJournal(edges.meters()),
                edges.meters().drops("regroup")));
    desk.onRegroupMissing(core::missing);
  }

  /**
   * Takes up what was stored for these cells, once their groups are hosted, and before their alerts
   * are restored. It blocks, and gives the key of every regroup's cell.
   */
  Map<McpttId, String> restore(Share gained) throws IOException {
    Map<McpttId, String> keys = new HashMap<>();
    List<RegroupStore.Row> ours = new ArrayList<>();
    for (RegroupStore.Row row :
        edges.groupKeys().following(SavedRegroups.load(database, loop)).saved()) {
      String key = gained.cells().keyOf(partsOf(row.regroup()));
      keys.put(row.regroup().id(), key);
      if (gained.has(key)) {
        ours.add(row);
      }
    }
    loop.finish(() -> core.restore(ours)).toCompletableFuture().join();
    return keys;
  }

  private static List<McpttId> partsOf(Regroup regroup) {
    return Stream.concat(regroup.groups().stream(), regroup.users().stream()).toList();
  }

  /** Cells may go to different nodes at any time, and a regroup cannot follow both. */
  private boolean spansCells(Regroup regroup) {
    Cells now = cells.get();
    return regroup.groups().stream()
            .flatMap(group -> now.keyOfGroup(group).stream())
            .map(now::of)
            .distinct()
            .count()
        > 1;
  }

  /** Once signalling has started. */
  public void start() {
    loop.execute(core::start);
  }

  /** A removal is never shed. */
  @Override
  public void requested(Request request, Switchboard.Reply reply) {
    if (request.create() && spansCells(request.regroup())) {
      log.warn(
          "{} is refused: list its groups' radio systems under cluster.together",
          request.regroup().id());
      reply.refuse(Refusal.NO_RESOURCES);
    } else if (request.create()) {
      loop.admit(reply, () -> core.requested(request, reply));
    } else {
      loop.execute(() -> core.requested(request, reply));
    }
  }
}
