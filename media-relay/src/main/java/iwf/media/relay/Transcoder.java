package iwf.media.relay;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decodes a burst once, and encodes it once for each target, on a codec thread. It has at most one
 * task queued there, and does little in each, so that one burst's backlog does not hold up another.
 * It frees its codecs when the burst has ended and they have caught up. A plugin's codec has a
 * thread to itself.
 */
final class Transcoder {
  /** A decoded frame, and whether it is quiet: nobody speaks in it. */
  static final class Decoded {
    final short[] samples;
    final int rate;
    final boolean quiet;

    Decoded(short[] samples, int rate, boolean quiet) {
      this.samples = samples;
      this.rate = rate;
      this.quiet = quiet;
    }
  }

  private static final Logger log = LoggerFactory.getLogger(Transcoder.class);

  /** Decoding costs about a quarter of encoding. */
  private static final int DECODES_PER_TURN = 4;

  // A frame is quiet 30 dB under the loudest so far; always under -58 dBFS, never over -45 dBFS.
  private static final double QUIET_RATIO = 32;
  private static final double ALWAYS_QUIET = 40;
  private static final double NEVER_QUIET = 184;

  private final RelayContext context;
  private final Worker worker;
  private final List<Worker> pluginWorkers = new CopyOnWriteArrayList<>();
  private final Track<VoiceFrame> source;
  private final Track<Decoded> decoded;
  private final List<Rendition> renditions = new CopyOnWriteArrayList<>();

  private final AtomicBoolean reported = new AtomicBoolean();

  private final Runnable report;

  // Only the codec thread uses these.
  private @Nullable Vocoder vocoder;
  private Vocoder.@Nullable Decoder decoder;
  private double loudest;

  /**
   * Makes one that waits to be woken. The source has a frame.
   *
   * @param progress runs on the group's loop when there are new frames
   */
  Transcoder(RelayContext context, Track<VoiceFrame> source, Runnable progress) {
    this.context = context;
    boolean blocks = context.vocoders().isPlugin(source.get(source.end() - 1).codec());
    this.worker = new Worker(blocks ? Worker.ownThread() : context.codecs().get(), this::work);
    this.source = source;
    this.decoded = new Track<>(source.start());
    this.report =
        () -> {
          reported.set(false);
          progress.run();
        };
  }

  /** The burst in a target's form, from this frame on or earlier. */
  Track<VoiceFrame> rendition(Target target, int from) {
    for (Rendition rendition : renditions) {
      if (rendition.target().equals(target) && rendition.frames().start() <= from) {
        return rendition.frames();
      }
    }
    Rendition rendition = new Rendition(context.vocoders(), target, decoded, from);
    renditions.add(rendition);
    if (context.vocoders().isPlugin(target.codec())) {
      Worker own = new Worker(Worker.ownThread(), () -> reporting(encodeNext(rendition)));
      pluginWorkers.add(own);
      own.wake();
    }
    wake();
    return rendition.frames();
  }

  /** False if any of these frames has speech, or is not decoded yet. Both ends are included. */
  boolean isQuiet(int first, int last) {
    for (int index = first; index <= last; index++) {
      if (!decoded.has(index) || !decoded.get(index).quiet) {
        return false;
      }
    }
    return true;
  }

  void wake() {
    worker.wake();
  }

  private boolean work() {
    boolean worked = false;
    try {
      for (int i = 0; i < DECODES_PER_TURN && decodeNext(); i++) {
        worked = true;
      }
    } catch (RuntimeException | LinkageError | AssertionError e) {
      lost(e);
      giveUp(this::finishDecoding);
      worked = true;
    }
    if (worked) {
      pluginWorkers.forEach(Worker::wake);
    }
    for (Rendition rendition : renditions) {
      if (!context.vocoders().isPlugin(rendition.target().codec())) {
        worked |= encodeNext(rendition);
      }
    }
    return reporting(worked);
  }

  private boolean encodeNext(Rendition rendition) {
    try {
      return rendition.encodeNext();
    } catch (RuntimeException | LinkageError | AssertionError e) {
      lost(e);
      giveUp(rendition::finish);
      return true;
    }
  }

  /** A codec that has failed may fail to close as well, and its listeners must still be woken. */
  private static void giveUp(Runnable finish) {
    try {
      finish.run();
    } catch (RuntimeException | LinkageError | AssertionError e) {
      log.warn("A codec that had failed did not close", e);
    }
  }

  /** The caller then ends the track, which lets its listeners drain, and so unkey. */
  private void lost(Throwable cause) {
    if (cause instanceof Vocoder.UnavailableException) {
      log.warn("The rest of a transmission is lost to some listeners: {}", cause.getMessage());
      context.dropped().accept("no-vocoder");
    } else {
      log.error("A codec failed; the rest of this transmission is lost", cause);
      context.dropped().accept("codec-failed");
    }
  }

  private boolean reporting(boolean worked) {
    if (worked && reported.compareAndSet(false, true)) {
      context.loop().execute(report);
    }
    return worked;
  }

  private boolean decodeNext() {
    int index = decoded.end();
    if (decoded.endsBefore(index)) {
      return false;
    }
    if (index < source.start()) {
      context.dropped().accept("codec-overload");
      decode(VoiceFrame.lost(source.get(source.start()).codec()));
    } else if (index < source.end()) {
      decode(source.get(index));
    } else if (source.endsBefore(index)) {
      if (vocoder != null) {
        for (int i = Rendition.framesIn(vocoder.decoderDelay()); i > 0; i--) {
          decode(vocoder.silence());
        }
      }
      finishDecoding();
    } else {
      return false;
    }
    return true;
  }

  private void decode(VoiceFrame frame) {
    Codec codec = frame.codec();
    if (decoder == null || vocoder == null || !vocoder.codec().equals(codec)) {
      closeDecoder();
      vocoder = context.vocoders().require(codec);
      decoder = vocoder.newDecoder();
    }
    short[] samples = new short[codec.samplesPerFrame()];
    decoder.decode(frame, samples);
    decoded.add(new Decoded(samples, codec.sampleRate(), isQuiet(samples)));
  }

  private boolean isQuiet(short[] samples) {
    long energy = 0;
    for (short sample : samples) {
      energy += (long) sample * sample;
    }
    double level = Math.sqrt((double) energy / samples.length);
    loudest = Math.max(loudest, level);
    return level < Math.min(NEVER_QUIET, Math.max(ALWAYS_QUIET, loudest / QUIET_RATIO));
  }

  private void finishDecoding() {
    decoded.complete();
    closeDecoder();
  }

  private void closeDecoder() {
    if (decoder != null) {
      Vocoder.Decoder closing = decoder;
      decoder = null;
      closing.close();
    }
  }
}
