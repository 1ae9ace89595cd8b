package iwf.media.codec;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;

/** A codec that codes each sample by itself. */
abstract class WaveformVocoder implements Vocoder {
  private final Codec codec;
  private final int frameBytes;

  WaveformVocoder(Codec codec, int bytesPerSample) {
    this.codec = codec;
    this.frameBytes = bytesPerSample * codec.samplesPerFrame();
  }

  abstract void write(short sample, byte[] data, int index);

  abstract short read(byte[] data, int index);

  @Override
  public final Codec codec() {
    return codec;
  }

  @Override
  public final Encoder newEncoder() {
    return this::encode;
  }

  @Override
  public final Decoder newDecoder() {
    Concealer concealer = new Concealer(codec.samplesPerFrame());
    return (frame, samples) -> {
      requireFrame(samples);
      if (frame.data().length != frameBytes) {
        concealer.conceal(samples);
        return;
      }
      for (int i = 0; i < samples.length; i++) {
        samples[i] = read(frame.data(), i);
      }
      concealer.arrived(samples);
    };
  }

  @Override
  public final Duration encoderDelay() {
    return Duration.ZERO;
  }

  @Override
  public final Duration decoderDelay() {
    return Duration.ZERO;
  }

  @Override
  public final VoiceFrame silence() {
    return encode(new short[codec.samplesPerFrame()]);
  }

  private VoiceFrame encode(short[] samples) {
    requireFrame(samples);
    byte[] data = new byte[frameBytes];
    for (int i = 0; i < samples.length; i++) {
      write(samples[i], data, i);
    }
    return VoiceFrame.of(codec, data);
  }

  private void requireFrame(short[] samples) {
    if (samples.length != codec.samplesPerFrame()) {
      throw new IllegalArgumentException(
          "A "
              + codec.name()
              + " frame has "
              + codec.samplesPerFrame()
              + " samples, not "
              + samples.length);
    }
  }
}
