package iwf.server.calls;

import iwf.config.Settings;
import iwf.core.regroup.RegroupContext;
import iwf.core.regroup.RegroupSignalling;
import iwf.core.regroup.RegroupSwitchboard;
import iwf.core.regroup.Regroups;
import iwf.core.signalling.Switchboard;
import iwf.server.meters.ControlJournal;
import iwf.server.store.Database;
import iwf.server.store.SavedRegroups;
import java.io.IOException;
import java.util.SplittableRandom;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;

/** The core's regroups, on the desk's loop. Any thread may call it. */
public final class HostedRegroups implements RegroupSwitchboard {
  private final CallLoop loop;
  private final Regroups core;

  /** Before the desk has had an event. It reads the saved regroups, and so blocks. */
  public HostedRegroups(
      Edges edges, HostedDesk desk, RegroupSignalling signalling, Database database)
      throws IOException {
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

  /** Once the groups are hosted, and before their alerts and conditions are restored. */
  public CompletionStage<Void> restore() {
    return loop.finish(core::restore);
  }

  /** Once signalling has started. */
  public void start() {
    loop.execute(core::start);
  }

  /** A removal is never shed. */
  @Override
  public void requested(Request request, Switchboard.Reply reply) {
    if (request.create()) {
      loop.admit(reply, () -> core.requested(request, reply));
    } else {
      loop.execute(() -> core.requested(request, reply));
    }
  }
}
