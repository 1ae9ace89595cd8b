package iwf.server.calls;

import io.netty.channel.EventLoop;
import iwf.config.Settings;
import iwf.core.controlling.ControlledGroup;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.group.Group;
import iwf.core.media.RadioPort;
import iwf.core.participating.ParticipatingGroup;
import iwf.core.participating.ServerHabits;
import iwf.core.radio.RadioLeg;
import iwf.core.signalling.Signalling;
import iwf.core.talk.GroupContext;
import iwf.media.codec.Vocoders;
import iwf.media.mcptt.McpttLines;
import iwf.media.net.PortRange;
import iwf.media.relay.RelayContext;
import iwf.server.meters.CallJournal;
import iwf.server.meters.Meters;
import iwf.server.radio.RadioHost;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;

/** Joins the core to its edges. */
public record Edges(
    Settings settings,
    Vocoders vocoders,
    CodecThreads codecs,
    Signalling signalling,
    PortRange ports,
    Map<String, RadioHost> radios,
    Meters meters) {

  public HostedGroup host(GroupProfile profile, EventLoop thread) {
    return new HostedGroup(profile.id(), thread, meters, loop -> build(profile, thread, loop));
  }

  private Group build(GroupProfile profile, EventLoop thread, CallLoop loop) {
    RelayContext relay = relayOn(loop);
    GroupContext context =
        new GroupContext(
            profile,
            settings.directory(),
            loop.agenda(),
            new SplittableRandom(ThreadLocalRandom.current().nextLong()),
            new LoopSignalling(signalling, loop),
            linesOn(relay, thread),
            new CallJournal(profile.id(), meters));

    Map<String, ChannelBridge> bridges = new LinkedHashMap<>();
    Map<String, RadioPort> radioPorts = new LinkedHashMap<>();
    for (String system : profile.talkgroups().keySet()) {
      ChannelBridge bridge = new ChannelBridge(radio(system), loop, relay);
      bridges.put(system, bridge);
      radioPorts.put(system, bridge.line());
    }
    Group group;
    if (profile.server() == null) {
      group = new ControlledGroup(context, radioPorts);
    } else {
      Settings.Server server = serverOf(profile.id());
      ServerHabits habits = new ServerHabits(server.talkerInFloorRequest(), server.callAsTalker());
      group = new ParticipatingGroup(context, habits, radioPorts);
    }
    if (profile.enabled()) {
      bridges.forEach(
          (system, bridge) -> {
            RadioLeg leg = group.radio(system);
            int talkgroup = Objects.requireNonNull(profile.talkgroups().get(system));
            radio(system)
                .onStart(adapter -> bridge.attach(adapter.join(talkgroup, bridge.eventsFor(leg))));
            radio(system).onLink(up -> loop.execute(() -> leg.linkChanged(up)));
          });
    }
    return group;
  }

  RelayContext relayOn(CallLoop loop) {
    return new RelayContext(loop, codecs::next, vocoders, meters.drops("media"));
  }

  McpttLines linesOn(RelayContext relay, EventLoop thread) {
    return new McpttLines(
        relay, thread, settings.media().address(), ports, peer -> serverOf(peer).amrMode());
  }

  RadioHost radio(String system) {
    return Objects.requireNonNull(radios.get(system));
  }

  private Settings.Server serverOf(McpttId id) {
    return settings.servers().stream()
        .filter(server -> server.domain().equals(id.domain()))
        .findAny()
        // A server may pass on a private call from a third system.
        .orElseGet(() -> settings.servers().get(0));
  }
}
