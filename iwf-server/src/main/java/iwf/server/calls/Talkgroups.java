package iwf.server.calls;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.RadioAdapter;
import iwf.media.codec.Vocoders;
import iwf.media.echo.EchoFilter;
import iwf.server.radio.RadioHost;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One radio system's talkgroups. An adapter cannot leave one, so one that a reload drops stays
 * joined, with nobody listening, until the adapter next starts.
 */
final class Talkgroups {
  private final RadioHost host;
  private final Vocoders vocoders;
  private final Map<Integer, SharedChannel> channels = new ConcurrentHashMap<>();

  // Only the adapter's thread uses these.
  private final Set<Integer> joined = new HashSet<>();
  private Set<Integer> wanted = Set.of();
  private boolean up;

  /** Before the radio system starts. */
  Talkgroups(RadioHost host, Vocoders vocoders) {
    this.host = host;
    this.vocoders = vocoders;
    host.onStart(
        adapter -> {
          joined.clear();
          joinWanted(adapter);
        });
    host.onLink(
        isUp -> {
          up = isUp;
          joined.forEach(talkgroup -> channel(talkgroup).linkChanged(isUp));
        });
  }

  RadioHost host() {
    return host;
  }

  SharedChannel channel(int talkgroup) {
    return channels.computeIfAbsent(talkgroup, none -> new SharedChannel());
  }

  void carry(Set<Integer> talkgroups) {
    host.execute(() -> wanted = talkgroups);
    host.withAdapter(this::joinWanted);
  }

  private void joinWanted(RadioAdapter adapter) {
    Abilities abilities = host.settings().system().abilities();
    for (int talkgroup : wanted) {
      if (joined.add(talkgroup)) {
        SharedChannel channel = channel(talkgroup);
        EchoFilter filter =
            new EchoFilter(channel, abilities, vocoders, host, () -> host.dropped("echo"));
        channel.joined(filter.watching(adapter.join(talkgroup, filter)));
        if (up) {
          channel.linkChanged(true);
        }
      }
    }
  }
}
