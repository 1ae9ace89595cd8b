package iwf.server.calls;

import iwf.core.directory.McpttId;
import iwf.core.remote.AliasBinding;
import iwf.core.remote.LocationReport;
import iwf.core.remote.RemoteContext;
import iwf.core.remote.RemoteControl;
import iwf.core.remote.RemoteRequest;
import iwf.core.remote.RemoteSignalling;
import iwf.core.remote.RemoteSwitchboard;
import iwf.core.remote.Reporting;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.lmr.api.Location;
import iwf.lmr.api.RadioControl;
import iwf.server.meters.ControlJournal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** The core's remote requests, on the desk's loop. Any thread may call it. */
public final class HostedRemoteControl implements RemoteSwitchboard {
  private final CallLoop loop;
  private final RemoteControl core;
  private final Map<String, RadioControl> controls = new ConcurrentHashMap<>();

  /** Before the radio systems start. */
  public HostedRemoteControl(Edges edges, HostedDesk desk, RemoteSignalling signalling) {
    this.loop = desk.loop();
    this.core =
        new RemoteControl(
            new RemoteContext(
                desk.directory(),
                loop.agenda(),
                desk.whereabouts(),
                new LoopSignalling(signalling, loop),
                system -> Objects.requireNonNull(controls.get(system), system),
                new ControlJournal(edges.meters()),
                edges.meters().drops("remote")));
    edges
        .radioSide()
        .onEach(
            host -> {
              String system = host.systemName();
              if (host.settings().system().abilities().hasRadioControl()) {
                controls.put(
                    system,
                    new RadioControlBridge(
                        host, loop, (unit, location) -> core.located(system, unit, location)));
              }
            });
  }

  @Override
  public void requested(RemoteRequest request, Reply reply) {
    loop.admit(reply, () -> core.requested(request, reply));
  }

  @Override
  public void responded(RemoteRequest.Kind kind, McpttId sender, McpttId recipient, Reply reply) {
    loop.admit(reply, () -> core.responded(kind, sender, recipient, reply));
  }

  @Override
  public void bind(AliasBinding binding, Switchboard.Reply reply) {
    loop.admit(reply, () -> core.bind(binding, reply));
  }

  @Override
  public void locate(
      McpttId sender, List<McpttId> users, String requestId, Switchboard.Reply reply) {
    loop.admit(reply, () -> core.locate(sender, users, requestId, reply));
  }

  @Override
  public void configure(
      McpttId sender, List<McpttId> users, Reporting reporting, Switchboard.Reply reply) {
    loop.admit(reply, () -> core.configure(sender, users, reporting, reply));
  }

  @Override
  public void reported(McpttId user, Location location, Switchboard.Reply reply) {
    loop.admit(reply, () -> core.reported(user, location, reply));
  }

  private record LoopSignalling(RemoteSignalling signalling, CallLoop loop)
      implements RemoteSignalling {
    @Override
    public void respond(RemoteRequest request, boolean success, Consumer<Refusal> failed) {
      signalling.respond(request, success, why -> loop.execute(() -> failed.accept(why)));
    }

    @Override
    public void report(LocationReport report, Consumer<Refusal> failed) {
      signalling.report(report, why -> loop.execute(() -> failed.accept(why)));
    }
  }
}
