package iwf.server.history;

import iwf.config.Diagnostics;
import iwf.config.Settings;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.UserProfile;
import iwf.core.journal.CallEnd;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Refusal;
import iwf.media.mcptt.MediaTap;
import iwf.server.history.CallRecord.Kind;
import iwf.server.history.CallRecord.Party;
import iwf.sip.mcptt.SipTap;
import iwf.sip.stack.Hop;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the records of calls. It gives out the taps that the call path reports to, none of which
 * blocks, and the {@link History} that reads what they made.
 */
public final class Records {
  private static final Logger log = LoggerFactory.getLogger(Records.class);

  /** In microseconds. Longer than any phone or radio rings. */
  static final long LONGEST_SETUP = TimeUnit.MINUTES.toMicros(5);

  private static final long HOUSEKEEPING = TimeUnit.MINUTES.toMicros(1);

  final Scribe scribe;
  final Legs legs = new Legs(this);

  private final Clock clock;
  private final Consumer<String> drops;
  private final HistoryFile file;
  private final HistoryWriter writer;
  private final CallIds ids = new CallIds();
  private final Directory directory;
  private final Diagnostics settings;

  // The scribe's.
  private final Set<Dossier> beingSetUp = new LinkedHashSet<>();
  private @Nullable Homer homer;
  private long keptHouseAt;

  /** Touches no file until {@link #start}. {@code drops} is told, on any thread, what was lost. */
  public Records(Settings settings, Consumer<String> drops) {
    this(
        settings.gateway().state(),
        settings.directory(),
        settings.diagnostics(),
        drops,
        Clock.systemUTC(),
        settings.gateway().state().toFile()::getUsableSpace);
  }

  Records(
      Path folder,
      Directory directory,
      Diagnostics settings,
      Consumer<String> drops,
      Clock clock,
      LongSupplier freeSpace) {
    this.directory = directory;
    this.settings = settings;
    this.drops = drops;
    this.clock = clock;
    this.scribe = new Scribe(drops);
    this.file = new HistoryFile(folder);
    this.writer = new HistoryWriter(file, freeSpace, drops, now());
  }

  /** Once the state folder exists. A file that cannot be opened stops nothing else. */
  public void start() {
    scribe.note(this::openHomer);
    scribe.start(this::afterBatch, this::close);
  }

  /** Writes what is waiting, and closes the file. */
  public CompletionStage<Void> stop() {
    return scribe.stop();
  }

  public History history() {
    return new StoredHistory(file, scribe::catchUp);
  }

  public boolean isWriting() {
    return writer.isWriting();
  }

  public Tracer group(McpttId group) {
    return new Tracer(this, Kind.GROUP, group);
  }

  public PrivateTracers privateCalls() {
    return new PrivateTracers(this);
  }

  public AlertTracer alerts() {
    return new AlertTracer(this);
  }

  public SipTap sipTap() {
    return new SipTap() {
      @Override
      public void message(boolean sent, Hop local, Hop remote, byte[] octets) {
        Packet packet = new Packet(now(), sent, local.address(), remote.address(), octets);
        scribe.packet(
            octets.length, () -> sip(packet.masked(), remote.transport() != Transport.UDP));
      }

      @Override
      public void leg(Dialog leg, String callId, String peer) {
        scribe.note(() -> legs.named(leg, callId, peer));
      }

      @Override
      public void refused(Dialog leg, Refusal refusal) {
        scribe.note(() -> legs.refused(leg, refusal));
      }
    };
  }

  /** For a leg whose speech has this address. Its floor control has the port above. */
  public MediaTap mediaTap(InetSocketAddress speech) {
    Legs.Ports ports = new Legs.Ports();
    InetSocketAddress floorAddress =
        new InetSocketAddress(speech.getAddress(), speech.getPort() + 1);
    scribe.note(() -> legs.opened(speech.getPort(), ports));
    return new MediaTap() {
      @Override
      public void packet(boolean floor, boolean sent, ByteBuffer buffer, InetSocketAddress remote) {
        if (floor || settings.rtp()) {
          byte[] octets = new byte[buffer.remaining()];
          buffer.get(buffer.position(), octets);
          Packet packet = new Packet(now(), sent, floor ? floorAddress : speech, remote, octets);
          scribe.packet(
              octets.length,
              floor ? () -> legs.floor(ports, packet) : () -> legs.speech(ports, packet));
        }
      }

      @Override
      public void refused(boolean floor, String cause) {
        long time = now();
        scribe.note(() -> legs.packetRefused(ports, time, floor, cause));
      }
    };
  }

  long now() {
    return CallIds.micros(clock.instant());
  }

  Dossier open(Kind kind) {
    return new Dossier(ids.next(now()), kind, writer);
  }

  /** One that neither starts nor fails, such as a call that its caller drops, fails in the end. */
  void awaitSetup(Dossier call) {
    beingSetUp.add(call);
  }

  void settled(Dossier call) {
    beingSetUp.remove(call);
  }

  Party party(McpttId id) {
    return new Party(
        id.toString(),
        directory
            .user(id)
            .map(UserProfile::name)
            .or(() -> directory.group(id).map(GroupProfile::name))
            .orElse(id.user()));
  }

  /** For an id as a peer wrote it. */
  Party party(String uri) {
    return McpttId.parse(uri).map(this::party).orElse(new Party(uri, null));
  }

  /** The members of a group of ours who are not radios. */
  Stream<McpttId> phonesOf(McpttId group) {
    return directory.group(group).stream()
        .flatMap(profile -> profile.members().keySet().stream())
        .filter(member -> !directory.isRadioSide(member));
  }

  private void sip(Packet masked, boolean stream) {
    if (homer != null) {
      homer.send(masked, stream);
    }
    legs.sip(masked);
  }

  private void openHomer() {
    Settings.Address address = settings.homer();
    try {
      homer = address == null ? null : new Homer(address, settings.homerId(), drops);
    } catch (IOException e) {
      log.error("Nothing is sent to Homer at {}: {}", address, e.getMessage());
    }
  }

  private void afterBatch() {
    long now = now();
    legs.sweep(now);
    for (Iterator<Dossier> calls = beingSetUp.iterator(); calls.hasNext(); ) {
      Dossier call = calls.next();
      if (call.isBeingSetUp()) {
        if (now - call.id < LONGEST_SETUP) {
          break;
        }
        call.fail(now, Reasons.of(CallEnd.NOT_SET_UP));
      }
      calls.remove();
    }
    boolean due = now - keptHouseAt >= HOUSEKEEPING;
    if (due) {
      keptHouseAt = now;
      Optional.ofNullable(homer).ifPresent(Homer::lookUpAgain);
    }
    writer.flush(now, settings, due);
  }

  private void close() {
    writer.close();
    Optional.ofNullable(homer).ifPresent(Homer::close);
  }
}
