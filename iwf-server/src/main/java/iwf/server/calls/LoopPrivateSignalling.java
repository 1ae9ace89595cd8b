package iwf.server.calls;

import iwf.core.media.LocalMedia;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.ServedClients;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Signalling as the private calls see it: every answer comes on their loop. */
record LoopPrivateSignalling(PrivateSignalling signalling, Executor loop)
    implements PrivateSignalling {
  @Override
  public Dialog call(Request request, LocalMedia offer, Events events) {
    return signalling.call(request, offer, new LoopEvents(loop, events));
  }

  @Override
  public ServedClients clients() {
    return signalling.clients();
  }

  @Override
  public void send(Notice notice, Consumer<Refusal> failed) {
    signalling.send(notice, refusal -> loop.execute(() -> failed.accept(refusal)));
  }

  private static final class LoopEvents extends LoopDialogEvents implements Events {
    private final Executor loop;
    private final Events call;

    LoopEvents(Executor loop, Events call) {
      super(loop);
      this.loop = loop;
      this.call = call;
      deliverTo(call);
    }

    @Override
    public void ringing() {
      loop.execute(call::ringing);
    }

    @Override
    public void wantsOtherTerms(Set<Axis> axes) {
      loop.execute(() -> call.wantsOtherTerms(axes));
    }
  }
}
