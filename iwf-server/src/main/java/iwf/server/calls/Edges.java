package iwf.server.calls;

import io.netty.channel.EventLoop;
import iwf.config.Settings;
import iwf.core.capacity.Allowance;
import iwf.core.capacity.Capacity;
import iwf.core.controlling.TemporaryGroup;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Desk;
import iwf.core.group.Formation;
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
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Joins the core to its edges.
 *
 * @param settings those of the start, but reloads revise their directory
 */
public record Edges(
    Settings settings,
    Vocoders vocoders,
    CodecThreads codecs,
    Signalling signalling,
    PortRange ports,
    Capacity capacity,
    Srtp srtp,
    GroupKeyTable groupKeys,
    RadioSide radioSide,
    Monitors monitors,
    Meters meters) {

  HostedGroup<SettledGroup> host(GroupProfile profile, Desk desk, EventLoop thread) {
    return new HostedGroup<>(
        profile.id(),
        thread,
        meters,
        loop -> contextOn(profile, desk, thread, loop),
        (context, loop) -> new SettledGroup(context, this, loop),
        SettledGroup::group);
  }

  /** Its talkgroups and members come with its first {@link TemporaryGroup#form}. */
  HostedGroup<TemporaryGroup> host(
      Formation formation, Desk desk, EventLoop thread, Runnable gone) {
    GroupProfile profile = TemporaryGroup.profileOf(formation, settings.directory());
    return new HostedGroup<>(
        profile.id(),
        thread,
        meters,
        loop -> contextOn(profile, desk, thread, loop),
        (context, loop) -> new TemporaryGroup(context, formation, lenderOn(loop), gone),
        TemporaryGroup::group);
  }

  private GroupContext contextOn(GroupProfile profile, Desk desk, EventLoop thread, CallLoop loop) {
    RelayContext relay = relayOn(loop);
    return new GroupContext(
        profile,
        settings.directory().copy(),
        loop.agenda(),
        new SplittableRandom(ThreadLocalRandom.current().nextLong()),
        new GroupContext.Edges(
            new LoopSignalling(signalling, loop, new StoredFirst(loop, desk)::events),
            linesOn(relay, thread),
            desk,
            new CallJournal(profile.id(), meters).overheardBy(monitors.of(profile.id(), relay)),
            allowanceOn(loop)));
  }

  Allowance allowanceOn(CallLoop loop) {
    return new Allowance(capacity, loop::execute);
  }

  Lender lenderOn(CallLoop loop) {
    return radioSide.on(loop, relayOn(loop));
  }

  RelayContext relayOn(CallLoop loop) {
    return new RelayContext(loop, codecs::next, vocoders, meters.drops("media"), meters::frameLeft);
  }

  McpttLines linesOn(RelayContext relay, EventLoop thread) {
    return new McpttLines(
        relay,
        srtp,
        thread,
        settings.media().address(),
        ports,
        peer -> serverOf(peer).amrMode(),
        meters.records()::mediaTap);
  }

  Settings.Server serverOf(McpttId id) {
    return settings.servers().stream()
        .filter(server -> server.domain().equals(id.domain()))
        .findAny()
        // A server may pass on a private call from a third system.
        .orElseGet(
            () ->
                settings.clients() != null ? settings.clients().link() : settings.servers().get(0));
  }
}
