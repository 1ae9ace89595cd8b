package iwf.media.relay;

import iwf.core.media.Burst;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.AmrWbPayload;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** A burst as it came in, and what has been made of it for its listeners. */
final class Recording implements Burst {
  /** Frames that come within this time of each other came in one packet. */
  private static final long BUNCH = Duration.ofMillis(5).toNanos();

  /** The delay of one frame in so many is measured. */
  private static final int SAMPLING = 16;

  private final RelayContext context;
  private final boolean fromRadio;
  private final double gain;
  private final Runnable ending;
  private final Track<VoiceFrame> source = new Track<>(0);

  /** Copied on change, since a player may stop while it is being woken. */
  private final List<Player> players = new CopyOnWriteArrayList<>();

  private @Nullable Transcoder transcoder;
  private boolean ended;
  private long lastArrival;
  private int bunchStart;
  private int lost;
  private final long[] sampledArrivals = new long[Track.CAPACITY / SAMPLING];

  Recording(RelayContext context, boolean fromRadio, double gain, Runnable ending) {
    this.context = context;
    this.fromRadio = fromRadio;
    this.gain = gain;
    this.ending = ending;
  }

  /** Whether a frame only marks time. */
  static boolean isAbsent(VoiceFrame frame) {
    return frame.isLost()
        || (frame.codec().equals(Codec.AMR_WB)
            && AmrWbPayload.frameType(frame) >= AmrWbPayload.SPEECH_LOST);
  }

  @Override
  public int length() {
    return source.end();
  }

  @Override
  public int lost() {
    return lost;
  }

  @Override
  public void end() {
    if (!ended) {
      ended = true;
      ending.run();
      source.complete();
      changed();
    }
  }

  void add(VoiceFrame frame) {
    long now = context.agenda().now();
    if (now - lastArrival > BUNCH) {
      bunchStart = source.end();
    }
    lastArrival = now;
    if (source.end() % SAMPLING == 0) {
      sampledArrivals[source.end() % Track.CAPACITY / SAMPLING] = now;
    }
    if (frame.isLost()) {
      lost++;
    }
    source.add(frame);
    changed();
  }

  /** A player has sent this frame. */
  void left(int index, boolean toRadio, long now) {
    if (index % SAMPLING == 0 && source.has(index)) {
      context.delays().frameLeft(toRadio, now - sampledArrivals[index % Track.CAPACITY / SAMPLING]);
    }
  }

  Track<VoiceFrame> source() {
    return source;
  }

  boolean isFromRadio() {
    return fromRadio;
  }

  double gain() {
    return gain;
  }

  /** How many frames a player is behind, not counting those that came in the latest packet. */
  int backlogAt(int index) {
    return bunchStart - index;
  }

  /** Looking for pauses is not worth a channel of a plugin's. It has a frame. */
  boolean isCheapToDecode() {
    Codec codec = source.get(source.end() - 1).codec();
    return transcoder != null
        || (context.vocoders().find(codec).isPresent() && !context.vocoders().isPlugin(codec));
  }

  /** Starts the decoder if nobody has needed it yet. */
  Transcoder transcoder() {
    if (transcoder == null) {
      transcoder = new Transcoder(context, source, this::wakePlayers);
      transcoder.wake();
    }
    return transcoder;
  }

  void attach(Player player) {
    players.add(player);
  }

  void detach(Player player) {
    players.remove(player);
  }

  private void changed() {
    if (transcoder != null) {
      transcoder.wake();
    }
    wakePlayers();
  }

  private void wakePlayers() {
    players.forEach(Player::wake);
  }
}
