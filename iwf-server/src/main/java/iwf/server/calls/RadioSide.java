package iwf.server.calls;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Radio;
import iwf.core.directory.RadioSystem;
import iwf.core.media.RadioPort;
import iwf.core.radio.Lender;
import iwf.core.radio.RadioLeg;
import iwf.core.radio.UnitCall;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.PrivateCalls;
import iwf.media.codec.Vocoders;
import iwf.media.echo.EchoFilter;
import iwf.media.relay.RelayContext;
import iwf.server.meters.CallJournal;
import iwf.server.meters.Meters;
import iwf.server.radio.RadioHost;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The adapters' talkgroups and unit-to-unit calls, for whichever loop needs them. */
public final class RadioSide {
  private record Key(McpttId group, String system) {}

  private final Map<String, RadioHost> hosts;
  private final Map<Key, SharedChannel> channels = new HashMap<>();

  /** By radio system. Each is set, and then used, on its adapter's thread. */
  private final Map<String, PrivateCalls> privateCalls = new ConcurrentHashMap<>();

  /** Before the radio systems start. */
  public RadioSide(
      Directory directory, Map<String, RadioHost> hosts, Vocoders vocoders, Meters meters) {
    this.hosts = hosts;
    for (GroupProfile group : directory.groups()) {
      group
          .talkgroups()
          .forEach(
              (system, talkgroup) -> {
                SharedChannel channel = new SharedChannel();
                channels.put(new Key(group.id(), system), channel);
                if (group.enabled()) {
                  join(host(system), talkgroup, channel, vocoders);
                }
              });
      patchEncrypted(directory, group, new CallJournal(group.id(), meters));
    }
  }

  private static void join(
      RadioHost host, int talkgroup, SharedChannel channel, Vocoders vocoders) {
    Abilities abilities = host.settings().system().abilities();
    host.onStart(
        adapter -> {
          EchoFilter filter =
              new EchoFilter(channel, abilities, vocoders, host, () -> host.dropped("echo"));
          channel.joined(filter.watching(adapter.join(talkgroup, filter)));
        });
    host.onLink(channel::linkChanged);
  }

  /** Joins each two of a group's talkgroups whose systems pass encrypted voice in one form. */
  private void patchEncrypted(Directory directory, GroupProfile group, CallJournal journal) {
    for (String from : group.talkgroups().keySet()) {
      RadioSystem source = directory.system(from);
      Optional<Codec> form = source.abilities().encryptedCodec();
      for (String to : group.talkgroups().keySet()) {
        if (!to.equals(from)
            && form.isPresent()
            && form.equals(directory.system(to).abilities().encryptedCodec())) {
          SharedChannel listening = channel(group.id(), to);
          channel(group.id(), from)
              .passEncryptedTo(
                  new EncryptedPatch(directory, group, source, host(to), listening, journal));
        }
      }
    }
  }

  private SharedChannel channel(McpttId group, String system) {
    return Objects.requireNonNull(channels.get(new Key(group, system)));
  }

  void carries(String system, PrivateCalls calls) {
    privateCalls.put(system, calls);
  }

  /** Everything that it gives is for use on this loop. */
  Lender on(CallLoop loop, RelayContext relay) {
    return new Lender() {
      @Override
      public Loan borrow(McpttId group, String system) {
        return new Borrowed(channel(group, system), host(system), loop, relay);
      }

      @Override
      public UnitCall call(int caller, Radio callee, CallTerms terms, UnitCall.Events events) {
        RadioHost host = host(callee.system().name());
        UnitCallBridge bridge = new UnitCallBridge(host, loop, relay);
        bridge.deliverTo(events);
        host.execute(
            () ->
                bridge.place(
                    fromRadio ->
                        Objects.requireNonNull(privateCalls.get(host.systemName()))
                            .call(caller, callee.unit(), terms, fromRadio)));
        return bridge;
      }
    };
  }

  private RadioHost host(String system) {
    return Objects.requireNonNull(hosts.get(system), system);
  }

  private static final class Borrowed implements Lender.Loan {
    private final SharedChannel channel;
    private final RadioHost host;
    private final CallLoop loop;
    private final ChannelBridge bridge;

    /** Only the adapter's thread uses it. */
    private SharedChannel.@Nullable Tap tap;

    Borrowed(SharedChannel channel, RadioHost host, CallLoop loop, RelayContext relay) {
      this.channel = channel;
      this.host = host;
      this.loop = loop;
      this.bridge = new ChannelBridge(host, loop, relay);
    }

    @Override
    public RadioPort port() {
      return bridge.line();
    }

    @Override
    public void begin(RadioLeg leg, boolean exclusive) {
      host.execute(
          () -> {
            tap =
                channel.tap(
                    bridge.eventsFor(leg),
                    up -> loop.execute(() -> leg.linkChanged(up)),
                    exclusive);
            bridge.attach(tap);
          });
    }

    @Override
    public void end() {
      host.execute(() -> Objects.requireNonNull(tap).close());
    }
  }
}
