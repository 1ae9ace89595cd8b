package iwf.lmr.dmr;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.Talker;
import iwf.lmr.dmr.wire.Dmrd;
import iwf.lmr.dmr.wire.Route;
import iwf.lmr.dmr.wire.TalkerAlias;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Sorts a system's packets into streams, and its streams into talkgroups and private calls. */
final class Router implements Network.Listener {
  /** Enough for both slots of every repeater to talk at once. */
  private static final int MAX_STREAMS = 2 * Master.MAX_REPEATERS;

  private record StreamId(int slot, int stream) {}

  private final AdapterHost host;
  private final HomebrewSettings settings;
  private final Network network;
  private final Transmitter transmitter;
  private final Recent<StreamId, Reception> streams = new Recent<>(MAX_STREAMS);
  private final Map<Integer, Ear> talkgroups = new HashMap<>();
  private @Nullable UnitCalls calls;

  Router(AdapterHost host, HomebrewSettings settings) throws IOException {
    this.host = host;
    this.settings = settings;
    HomebrewSettings.Account account = settings.account();
    this.network =
        account == null
            ? new Master(host, settings, this)
            : new Login(host, settings, account, this);
    this.transmitter = new Transmitter(settings, network);
  }

  Channel join(int talkgroup, ChannelEvents events) {
    talkgroups.put(talkgroup, new Ear(events));
    int slot = settings.slotOf(talkgroup);
    return (talker, answers) ->
        transmitter.transmit(
            new Route(slot, false, talker.unit(), talkgroup), talker, answers, () -> {});
  }

  PrivateCalls privateCalls(PrivateCalls.Listener listener) {
    calls = new UnitCalls(host, settings, transmitter, listener);
    return calls;
  }

  void close() {
    lost();
    network.close();
  }

  @Override
  public Optional<Dmrd> received(Dmrd packet) {
    StreamId id = new StreamId(packet.route().slot(), packet.stream());
    Reception reception = streams.get(id);
    if (reception == null || !reception.includes(packet)) {
      if (packet.route().destination() == 0) {
        host.dropped("no-talkgroup");
        return Optional.empty();
      }
      reception = new Reception(host, packet, this::audienceOf);
      Reception old = streams.put(id, reception);
      if (old != null) {
        old.close();
      }
    }
    reception.received(packet);
    boolean oddEnd = packet.type() == Dmrd.TERMINATOR && packet.route().destination() == 0;
    return transmitter.slot(id.slot()).take(reception) && !oddEnd
        ? Optional.of(packet.on(reception.route()))
        : Optional.empty();
  }

  @Override
  public void received(TalkerAlias.Block block) {
    for (Reception reception : streams.values()) {
      if (reception.route().source() == block.source() && reception.isOnAir()) {
        reception.named(block.control());
      }
    }
  }

  @Override
  public void lost() {
    transmitter.unkeyAll();
    streams.values().forEach(Reception::close);
    streams.values().clear();
    if (calls != null) {
      calls.endAll();
    }
  }

  private @Nullable Ear audienceOf(Route route, Talker talker) {
    Ear call = calls == null ? null : calls.heard(route, talker);
    if (route.individual()) {
      return call;
    }
    return route.slot() == settings.slotOf(route.destination())
        ? talkgroups.get(route.destination())
        : null;
  }
}
