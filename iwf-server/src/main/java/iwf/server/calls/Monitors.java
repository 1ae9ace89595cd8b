package iwf.server.calls;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.media.Burst;
import iwf.core.talk.Talk;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.media.relay.Outlet;
import iwf.media.relay.Player;
import iwf.media.relay.RelayContext;
import iwf.media.relay.Target;
import iwf.server.meters.CallJournal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plays what is on the air to those who listen in, and to the recorder. They take no part in the
 * call.
 */
public final class Monitors {
  /** Where transmissions are recorded. It is called on the calls' loops, and must not block. */
  public interface Recorder {

    /** One transmission, in frames of {@link Codec#PCM_16K}. */
    interface Take extends Consumer<VoiceFrame> {
      void end();
    }

    /** Empty if this one is not to be recorded. {@code call} is the group, or a party's user. */
    Optional<Take> begin(McpttId call, boolean isPrivate, @Nullable McpttId talker);
  }

  private static final Target SAMPLES = new Target(Codec.PCM_16K, 0, 0);

  private final Directory directory;
  private final Recorder recorder;
  private final Set<McpttId> inCall = ConcurrentHashMap.newKeySet();
  private final Map<McpttId, List<Ear>> ears = new ConcurrentHashMap<>();

  /** What each group's operator is waiting to hear of. Only that group's loop uses an entry. */
  private final Map<McpttId, Runnable> awaitingGrant = new ConcurrentHashMap<>();

  public Monitors(Directory directory, Recorder recorder) {
    this.directory = directory;
    this.recorder = recorder;
  }

  CallJournal.Overhearing of(McpttId group, RelayContext relay) {
    return new CallJournal.Overhearing() {
      @Override
      public void inCall(boolean running) {
        if (running) {
          inCall.add(group);
        } else {
          inCall.remove(group);
        }
      }

      @Override
      public void speech(@Nullable McpttId talker, @Nullable String system, Burst burst) {
        if (directory.operator().equals(talker)) {
          awaitingGrant.getOrDefault(group, () -> {}).run();
        }
        if (canDecode(system, relay)) {
          ears.getOrDefault(group, List.of()).forEach(ear -> ear.turnTo(relay, burst, 0));
          recorder.begin(group, false, talker).ifPresent(take -> record(relay, burst, take));
        }
      }
    };
  }

  Set<McpttId> groupsInCall() {
    return Set.copyOf(inCall);
  }

  CallJournal.Overhearing ofPrivateCall(McpttId user, RelayContext relay) {
    return (talker, system, burst) -> {
      if (canDecode(system, relay)) {
        recorder.begin(user, true, talker).ifPresent(take -> record(relay, burst, take));
      }
    };
  }

  /** False if somebody else is talking as the operator there. */
  boolean awaitGrant(McpttId group, Runnable granted) {
    return awaitingGrant.putIfAbsent(group, granted) == null;
  }

  void stopAwaitingGrant(McpttId group) {
    awaitingGrant.remove(group);
  }

  Ear listen(McpttId group, Consumer<VoiceFrame> listener) {
    Ear ear = new Ear(group, listener);
    ears.merge(
        group,
        List.of(ear),
        (others, one) -> Stream.concat(others.stream(), one.stream()).toList());
    return ear;
  }

  private boolean canDecode(@Nullable String system, RelayContext relay) {
    return system == null
        || relay.vocoders().find(directory.system(system).abilities().codec()).isPresent();
  }

  private static void record(RelayContext relay, Burst burst, Recorder.Take take) {
    Player.start(relay, burst, 0, new Samples(take, false), take::end);
  }

  /** One listener. It hears only the latest talk, though an earlier one may still be playing. */
  final class Ear {
    private final McpttId group;
    private final Consumer<VoiceFrame> listener;
    private volatile boolean closed;
    private int talks;

    private Ear(McpttId group, Consumer<VoiceFrame> listener) {
      this.group = group;
      this.listener = listener;
    }

    /** On the group's loop. */
    void join(RelayContext relay, Talk talk) {
      if (talks == 0 && canDecode(talk.speaker().system(), relay)) {
        turnTo(relay, talk.burst(), talk.burst().length());
      }
    }

    void close() {
      closed = true;
      ears.computeIfPresent(
          group,
          (id, all) -> {
            List<Ear> others = all.stream().filter(ear -> ear != this).toList();
            return others.isEmpty() ? null : others;
          });
    }

    private void turnTo(RelayContext relay, Burst burst, int from) {
      int talk = ++talks;
      Consumer<VoiceFrame> whileLatest =
          frame -> {
            if (talk == talks && !closed) {
              listener.accept(frame);
            }
          };
      Player.start(relay, burst, from, new Samples(whileLatest, true), () -> {});
    }
  }

  private record Samples(Consumer<VoiceFrame> sink, boolean isLive) implements Outlet {
    @Override
    public Target target() {
      return SAMPLES;
    }

    @Override
    public boolean takes(VoiceFrame frame) {
      return frame.codec().equals(Codec.PCM_16K) && !frame.isLost();
    }

    @Override
    public boolean isRadio() {
      return false;
    }

    @Override
    public void send(VoiceFrame frame) {
      sink.accept(frame);
    }

    @Override
    public void flush() {}
  }
}
