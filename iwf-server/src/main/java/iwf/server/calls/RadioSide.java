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
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.PrivateCalls;
import iwf.media.codec.Vocoders;
import iwf.media.relay.RelayContext;
import iwf.server.meters.CallJournal;
import iwf.server.meters.Meters;
import iwf.server.radio.RadioHost;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The adapters' talkgroups and unit-to-unit calls, for whichever loop needs them. */
public final class RadioSide {
  private record Key(McpttId group, String system) {}

  private final Vocoders vocoders;
  private final Meters meters;
  private final Directory directory;
  private final List<Consumer<RadioHost>> services = new ArrayList<>();

  /** One that has left the settings stays, stopped, for whatever still names it. */
  private final Map<String, Talkgroups> systems = new ConcurrentHashMap<>();

  private volatile Map<Key, SharedChannel> channels = Map.of();

  /** By radio system. Each is set, and then used, on its adapter's thread. */
  private final Map<String, PrivateCalls> privateCalls = new ConcurrentHashMap<>();

  /** The directory is one that reloads revise. */
  public RadioSide(Directory directory, Vocoders vocoders, Meters meters) {
    this.directory = directory;
    this.vocoders = vocoders;
    this.meters = meters;
  }

  /** Before the first system is added. Each is shown to the service before it starts. */
  void onEach(Consumer<RadioHost> service) {
    services.add(service);
  }

  /** One that has not started. It takes the place of any other of its name. */
  void add(RadioHost host) {
    systems.put(host.systemName(), new Talkgroups(host, vocoders));
    services.forEach(service -> service.accept(host));
  }

  /** Gives each of these groups its talkgroups, and any other group none. */
  void assign(List<GroupProfile> groups) {
    Map<Key, SharedChannel> before = channels;
    Map<Key, SharedChannel> next = new HashMap<>();
    Map<String, Set<Integer>> wanted = new HashMap<>();
    List<GroupProfile> enabled = groups.stream().filter(GroupProfile::enabled).toList();
    for (GroupProfile group : enabled) {
      group
          .talkgroups()
          .forEach(
              (system, talkgroup) -> {
                next.put(new Key(group.id(), system), system(system).channel(talkgroup));
                wanted.computeIfAbsent(system, none -> new LinkedHashSet<>()).add(talkgroup);
              });
    }
    channels = next;
    Set<McpttId> changed = new HashSet<>();
    before.forEach(
        (key, channel) -> {
          if (next.get(key) != channel) {
            changed.add(key.group());
            host(key.system()).execute(() -> channel.passEncryptedTo(List.of()));
          }
        });
    next.keySet().stream()
        .filter(key -> !before.containsKey(key))
        .forEach(key -> changed.add(key.group()));
    enabled.stream().filter(group -> changed.contains(group.id())).forEach(this::patchEncrypted);
    systems.forEach((name, system) -> system.carry(wanted.getOrDefault(name, Set.of())));
  }

  /** Joins each two of a group's talkgroups whose systems pass encrypted voice in one form. */
  private void patchEncrypted(GroupProfile group) {
    for (String from : group.talkgroups().keySet()) {
      RadioSystem source = host(from).settings().system();
      Optional<Codec> form = source.abilities().encryptedCodec();
      if (form.isPresent()) {
        CallJournal journal = new CallJournal(group.id(), meters);
        List<EncryptedPatch> patches =
            group.talkgroups().keySet().stream()
                .filter(to -> !to.equals(from))
                .filter(
                    to -> form.equals(host(to).settings().system().abilities().encryptedCodec()))
                .map(
                    to ->
                        new EncryptedPatch(
                            directory,
                            group,
                            source,
                            host(to),
                            channel(new Key(group.id(), to)),
                            journal))
                .toList();
        SharedChannel talking = channel(new Key(group.id(), from));
        host(from).execute(() -> talking.passEncryptedTo(patches));
      }
    }
  }

  /** If a reload has just taken it away, it is one whose link never comes up. */
  private SharedChannel channel(Key key) {
    return Objects.requireNonNullElseGet(channels.get(key), SharedChannel::new);
  }

  /** A group's use of its own talkgroup. */
  Lender.Loan own(McpttId group, String system, CallLoop loop, RelayContext relay) {
    return new Borrowed(new Key(group, system), true, loop, relay);
  }

  void carries(String system, PrivateCalls calls) {
    privateCalls.put(system, calls);
  }

  PrivateCalls callsOn(String system) {
    return Objects.requireNonNull(privateCalls.get(system));
  }

  /** Everything that it gives is for use on this loop. */
  Lender on(CallLoop loop, RelayContext relay) {
    return new Lender() {
      @Override
      public Loan borrow(McpttId group, String system) {
        return new Borrowed(new Key(group, system), false, loop, relay);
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
                        callsOn(host.systemName()).call(caller, callee.unit(), terms, fromRadio)));
        return bridge;
      }
    };
  }

  RadioHost host(String system) {
    return system(system).host();
  }

  private Talkgroups system(String name) {
    return Objects.requireNonNull(systems.get(name), name);
  }

  private final class Borrowed implements Lender.Loan {
    private final Key key;
    private final boolean own;
    private final SharedChannel channel;
    private final RadioHost host;
    private final CallLoop loop;
    private final ChannelBridge bridge;

    /** Only the adapter's thread uses it. */
    private SharedChannel.@Nullable Tap tap;

    Borrowed(Key key, boolean own, CallLoop loop, RelayContext relay) {
      this.key = key;
      this.own = own;
      this.channel = channel(key);
      this.host = host(key.system());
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
            ChannelEvents events = bridge.eventsFor(leg);
            Consumer<Boolean> link = up -> loop.execute(() -> leg.linkChanged(up));
            tap = own ? channel.own(events, link) : channel.tap(events, link, exclusive);
            bridge.attach(tap);
          });
    }

    @Override
    public boolean isStale() {
      return channels.get(key) != channel;
    }

    @Override
    public void end() {
      host.execute(() -> Objects.requireNonNull(tap).close());
    }
  }
}
