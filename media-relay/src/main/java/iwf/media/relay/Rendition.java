package iwf.media.relay;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.Gain;
import iwf.media.codec.Resampler;
import iwf.media.codec.Vocoders;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A burst resampled, levelled and encoded for one target. It works on the codec thread. */
final class Rendition {
  private final Vocoders vocoders;
  private final Target target;
  private final Track<Transcoder.Decoded> decoded;
  private final Track<VoiceFrame> frames;
  private final Gain gain;
  private final short[] samples;
  private Vocoder.@Nullable Encoder encoder;
  private @Nullable Resampler resampler;
  private int inputRate;

  Rendition(Vocoders vocoders, Target target, Track<Transcoder.Decoded> decoded, int from) {
    this.vocoders = vocoders;
    this.target = target;
    this.decoded = decoded;
    this.frames = new Track<>(from);
    this.gain = new Gain(target.gain());
    this.samples = new short[target.codec().samplesPerFrame()];
  }

  /** Rounded up. */
  static int framesIn(Duration time) {
    return (int) time.plus(VoiceFrame.DURATION).minusNanos(1).dividedBy(VoiceFrame.DURATION);
  }

  Target target() {
    return target;
  }

  Track<VoiceFrame> frames() {
    return frames;
  }

  /** Returns false if there was nothing to do. */
  boolean encodeNext() {
    int index = frames.end();
    if (frames.endsBefore(index)) {
      return false;
    }
    if (index < decoded.start()) {
      frames.add(vocoder().silence());
    } else if (index < decoded.end()) {
      Transcoder.Decoded next = decoded.get(index);
      encode(next.samples, next.rate);
    } else if (decoded.endsBefore(index)) {
      flush();
      finish();
    } else {
      return false;
    }
    return true;
  }

  void finish() {
    frames.complete();
    if (encoder != null) {
      Vocoder.Encoder closing = encoder;
      encoder = null;
      closing.close();
    }
  }

  /** The end of the last word is still inside the filter and the encoder. */
  private void flush() {
    if (resampler != null) {
      short[] silence = new short[inputRate / 50];
      for (int i = framesIn(resampler.delay().plus(vocoder().encoderDelay())); i > 0; i--) {
        encode(silence, inputRate);
      }
    }
  }

  private void encode(short[] input, int rate) {
    if (resampler == null || rate != inputRate) {
      inputRate = rate;
      resampler = Resampler.between(rate, target.codec().sampleRate());
    }
    if (encoder == null) {
      encoder =
          target.codec().equals(Codec.AMR_WB)
              ? vocoders.amrWb().newEncoder(target.mode())
              : vocoder().newEncoder();
    }
    // Levelled first, so that the filter cannot saturate; and a copy, since the input is shared.
    short[] levelled = input.clone();
    gain.apply(levelled);
    resampler.convert(levelled, samples);
    frames.add(Objects.requireNonNull(encoder.encode(samples), "the encoder gave no frame"));
  }

  private Vocoder vocoder() {
    return vocoders.require(target.codec());
  }
}
