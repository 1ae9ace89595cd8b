package iwf.server.group;

import io.netty.channel.EventLoop;
import iwf.config.Settings;
import iwf.core.controlling.ControlledGroup;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.group.Group;
import iwf.core.media.RadioPort;
import iwf.core.participating.ParticipatingGroup;
import iwf.core.participating.ServerHabits;
import iwf.core.signalling.Signalling;
import iwf.core.talk.GroupContext;
import iwf.media.codec.Vocoders;
import iwf.media.mcptt.McpttLines;
import iwf.media.net.PortRange;
import iwf.media.relay.RadioLine;
import iwf.media.relay.RelayContext;
import iwf.server.meters.GroupJournal;
import iwf.server.meters.Meters;
import iwf.server.radio.RadioHost;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;

/** Joins a group of the core to its edges. */
public record GroupFactory(
    Settings settings,
    Vocoders vocoders,
    CodecThreads codecs,
    Signalling signalling,
    PortRange ports,
    Map<String, RadioHost> radios,
    Meters meters) {

  public HostedGroup create(GroupProfile profile, EventLoop thread) {
    return new HostedGroup(profile.id(), thread, meters, loop -> build(profile, thread, loop));
  }

  private Group build(GroupProfile profile, EventLoop thread, GroupLoop loop) {
    RelayContext relay = new RelayContext(loop, codecs::next, vocoders, meters.drops("media"));
    GroupContext context =
        new GroupContext(
            profile,
            settings.directory(),
            loop.agenda(),
            new SplittableRandom(ThreadLocalRandom.current().nextLong()),
            new LoopSignalling(signalling, loop),
            new McpttLines(
                relay, thread, settings.media().address(), ports, peer -> serverOf(peer).amrMode()),
            new GroupJournal(profile.id(), meters));

    Map<String, RadioLine> lines = new LinkedHashMap<>();
    Map<String, ChannelBridge> bridges = new LinkedHashMap<>();
    profile
        .talkgroups()
        .forEach(
            (system, talkgroup) -> {
              RadioHost host = Objects.requireNonNull(radios.get(system));
              Settings.Radio radio = host.settings();
              ChannelBridge bridge = new ChannelBridge(host, talkgroup, loop);
              bridges.put(system, bridge);
              lines.put(
                  system,
                  new RadioLine(
                      relay,
                      bridge,
                      radio.system().abilities().codec(),
                      new RadioLine.Gains(radio.gainFromRadio(), radio.gainToRadio())));
            });

    Map<String, RadioPort> radioPorts = new LinkedHashMap<>(lines);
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
          (system, bridge) ->
              bridge.connect(group.radio(system), Objects.requireNonNull(lines.get(system))));
    }
    return group;
  }

  private Settings.Server serverOf(McpttId id) {
    return settings.servers().stream()
        .filter(server -> server.domain().equals(id.domain()))
        .findAny()
        .orElseThrow();
  }
}
