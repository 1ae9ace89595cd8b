package iwf.server.calls;

import io.netty.channel.EventLoop;
import iwf.config.Settings;
import iwf.core.controlling.ControlledGroup;
import iwf.core.controlling.TemporaryGroup;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Desk;
import iwf.core.group.Formation;
import iwf.core.group.Group;
import iwf.core.media.RadioPort;
import iwf.core.participating.ParticipatingGroup;
import iwf.core.participating.ServerHabits;
import iwf.core.radio.Lender;
import iwf.core.signalling.Signalling;
import iwf.core.talk.GroupContext;
import iwf.media.codec.Vocoders;
import iwf.media.mcptt.McpttLines;
import iwf.media.net.PortRange;
import iwf.media.relay.RelayContext;
import iwf.media.srtp.Srtp;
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
    Srtp srtp,
    GroupKeyTable groupKeys,
    Map<String, RadioHost> radios,
    RadioSide radioSide,
    Meters meters) {

  HostedGroup<Group> host(GroupProfile profile, Desk desk, EventLoop thread) {
    return new HostedGroup<>(
        profile.id(),
        thread,
        meters,
        loop -> build(contextOn(profile, desk, thread, loop), loop),
        group -> group);
  }

  /** Its talkgroups and members come with its first {@link TemporaryGroup#form}. */
  HostedGroup<TemporaryGroup> host(
      Formation formation, Desk desk, EventLoop thread, Runnable gone) {
    GroupProfile profile = TemporaryGroup.profileOf(formation, settings.directory());
    return new HostedGroup<>(
        profile.id(),
        thread,
        meters,
        loop ->
            new TemporaryGroup(
                contextOn(profile, desk, thread, loop), formation, lenderOn(loop), gone),
        TemporaryGroup::group);
  }

  private GroupContext contextOn(GroupProfile profile, Desk desk, EventLoop thread, CallLoop loop) {
    return new GroupContext(
        profile,
        settings.directory(),
        loop.agenda(),
        new SplittableRandom(ThreadLocalRandom.current().nextLong()),
        new GroupContext.Edges(
            new LoopSignalling(signalling, loop),
            linesOn(relayOn(loop), thread),
            desk,
            new CallJournal(profile.id(), meters)));
  }

  private Group build(GroupContext context, CallLoop loop) {
    GroupProfile profile = context.profile();
    Map<String, Lender.Loan> channels = new LinkedHashMap<>();
    Map<String, RadioPort> radioPorts = new LinkedHashMap<>();
    for (String system : profile.talkgroups().keySet()) {
      Lender.Loan channel = lenderOn(loop).borrow(profile.id(), system);
      channels.put(system, channel);
      radioPorts.put(system, channel.port());
    }
    Group group;
    if (profile.server() == null) {
      group = new ControlledGroup(context, radioPorts);
    } else {
      Settings.Server server = serverOf(profile.id());
      ServerHabits habits = new ServerHabits(server.talkerInFloorRequest(), server.callAsTalker());
      group = new ParticipatingGroup(context, habits, radioPorts);
    }
    channels.forEach((system, channel) -> channel.begin(group.radio(system), false));
    return group;
  }

  Lender lenderOn(CallLoop loop) {
    return radioSide.on(loop, relayOn(loop));
  }

  RelayContext relayOn(CallLoop loop) {
    return new RelayContext(loop, codecs::next, vocoders, meters.drops("media"));
  }

  McpttLines linesOn(RelayContext relay, EventLoop thread) {
    return new McpttLines(
        relay, srtp, thread, settings.media().address(), ports, peer -> serverOf(peer).amrMode());
  }

  RadioHost radio(String system) {
    return Objects.requireNonNull(radios.get(system));
  }

  private Settings.Server serverOf(McpttId id) {
    return settings.servers().stream()
        .filter(server -> server.domain().equals(id.domain()))
        .findAny()
        // A server may pass on a private call from a third system.
        .orElseGet(
            () ->
                settings.clients() != null ? settings.clients().link() : settings.servers().get(0));
  }
}
