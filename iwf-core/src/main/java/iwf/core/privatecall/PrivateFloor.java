package iwf.core.privatecall;

import iwf.core.directory.McpttId;
import iwf.core.floor.FloorServer;
import iwf.core.journal.CallEnd;
import iwf.core.talk.TalkContext;
import iwf.lmr.api.Urgency;
import java.util.function.Consumer;

/** The floor control server of a private call that we control, whoever sits at it. */
abstract sealed class PrivateFloor implements FloorServer.Call permits ServedPath, PhonesFloor {
  final FloorServer server;
  private final TalkContext context;
  private final Consumer<CallEnd> over;

  PrivateFloor(TalkContext context, Consumer<CallEnd> over) {
    this.context = context;
    this.over = over;
    this.server =
        new FloorServer(context.agenda(), context.random(), context.floorRules(), false, this);
  }

  @Override
  public final Urgency urgency() {
    return context.condition().urgency();
  }

  @Override
  public final Urgency urgencyOf(McpttId user) {
    return context.condition().of(user);
  }

  @Override
  public final boolean hasAudience() {
    return true;
  }

  @Override
  public final void inactive() {
    over.accept(CallEnd.HANG_TIME);
  }
}
