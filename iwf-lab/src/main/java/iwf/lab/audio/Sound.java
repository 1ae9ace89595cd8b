package iwf.lab.audio;

import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.Resampler;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;

/** An immutable mono recording at 8 or 16 kHz. */
public final class Sound {
  private static final double FULL_SCALE = 32768;

  private final int rate;
  private final short[] samples;

  private Sound(int rate, short[] samples) {
    if (rate != 8000 && rate != 16000) {
      throw new IllegalArgumentException("A sound is at 8000 or 16000 Hz, not " + rate);
    }
    this.rate = rate;
    this.samples = samples;
  }

  public static Sound of(int rate, short[] samples) {
    return new Sound(rate, samples.clone());
  }

  /** Joins pieces of any length. */
  public static Sound ofFrames(int rate, List<short[]> frames) {
    short[] joined = new short[frames.stream().mapToInt(frame -> frame.length).sum()];
    int at = 0;
    for (short[] frame : frames) {
      System.arraycopy(frame, 0, joined, at, frame.length);
      at += frame.length;
    }
    return new Sound(rate, joined);
  }

  /** From 16-bit little-endian samples. */
  public static Sound ofPcm(int rate, byte[] pcm) {
    short[] samples = new short[pcm.length / 2];
    ByteBuffer.wrap(pcm).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(samples);
    return new Sound(rate, samples);
  }

  /** What a listener hears of one transmission. */
  public static Sound decode(Vocoder vocoder, List<VoiceFrame> frames) {
    List<short[]> heard = new ArrayList<>();
    try (Vocoder.Decoder decoder = vocoder.newDecoder()) {
      for (VoiceFrame frame : frames) {
        short[] samples = new short[vocoder.codec().samplesPerFrame()];
        decoder.decode(frame, samples);
        heard.add(samples);
      }
    }
    return ofFrames(vocoder.codec().sampleRate(), heard);
  }

  /** Reads a 16-bit mono WAV file. */
  public static Sound readWav(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return readWav(in, file.toString());
    }
  }

  static Sound readWav(InputStream in, String name) throws IOException {
    try (AudioInputStream audio = AudioSystem.getAudioInputStream(new BufferedInputStream(in))) {
      int rate = (int) audio.getFormat().getSampleRate();
      if (!audio.getFormat().matches(format(rate))) {
        throw new IOException(name + " is not 16-bit mono: " + audio.getFormat());
      }
      return ofPcm(rate, audio.readAllBytes());
    } catch (UnsupportedAudioFileException e) {
      throw new IOException(name + " is not a WAV file", e);
    }
  }

  public void writeWav(Path file) throws IOException {
    ByteBuffer pcm = ByteBuffer.allocate(2 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
    pcm.asShortBuffer().put(samples);
    try (AudioInputStream audio =
        new AudioInputStream(new ByteArrayInputStream(pcm.array()), format(rate), samples.length)) {
      AudioSystem.write(audio, AudioFileFormat.Type.WAVE, file.toFile());
    }
  }

  public int rate() {
    return rate;
  }

  public short[] samples() {
    return samples.clone();
  }

  public Duration duration() {
    return Duration.ofSeconds(samples.length).dividedBy(rate);
  }

  /** In 20 ms frames, the last filled up with silence. */
  public List<short[]> frames() {
    List<short[]> frames = new ArrayList<>();
    for (int at = 0; at < samples.length; at += rate / 50) {
      frames.add(Arrays.copyOfRange(samples, at, at + rate / 50));
    }
    return frames;
  }

  /**
   * One transmission at the vocoder's rate, with enough silence after it to flush the last word.
   */
  public List<VoiceFrame> encode(Vocoder vocoder) {
    Duration flushed = duration().plus(vocoder.encoderDelay()).plus(vocoder.decoderDelay());
    Sound input = resample(vocoder.codec().sampleRate()).slice(Duration.ZERO, flushed);
    try (Vocoder.Encoder encoder = vocoder.newEncoder()) {
      return input.frames().stream().map(encoder::encode).toList();
    }
  }

  /** The same sound at another rate, neither delayed nor longer. */
  public Sound resample(int newRate) {
    Resampler resampler = Resampler.between(rate, newRate);
    Duration end = duration().plus(resampler.delay());
    List<short[]> converted = new ArrayList<>();
    for (short[] frame : slice(Duration.ZERO, end).frames()) {
      short[] out = new short[newRate / 50];
      resampler.convert(frame, out);
      converted.add(out);
    }
    return ofFrames(newRate, converted).slice(resampler.delay(), end);
  }

  /** The part between two times. Before its start and after its end, a sound is silent. */
  public Sound slice(Duration from, Duration to) {
    int first = index(from);
    return generate(
        index(to) - first,
        i -> first + i >= 0 && first + i < samples.length ? samples[first + i] : 0);
  }

  /** The frames in reverse order: the same spectrum and level, and no words. */
  public Sound reversedFrames() {
    List<short[]> frames = frames();
    Collections.reverse(frames);
    return ofFrames(rate, frames);
  }

  /** With white Gaussian noise so many decibels under {@link #levelDbfs}. */
  public Sound withNoise(double snrDecibels, long seed) {
    double deviation = FULL_SCALE * Math.pow(10, (levelDbfs() - snrDecibels) / 20);
    Random random = new Random(seed);
    return generate(samples.length, i -> samples[i] + deviation * random.nextGaussian());
  }

  /** Louder by so many decibels, clipping at full scale. */
  public Sound amplified(double decibels) {
    double factor = Math.pow(10, decibels / 20);
    return generate(samples.length, i -> factor * samples[i]);
  }

  /** The RMS of the whole, pauses included. A full-scale square wave is 0; silence, -infinity. */
  public double levelDbfs() {
    double energy = 0;
    for (short sample : samples) {
      energy += (double) sample * sample;
    }
    return 10 * Math.log10(energy / Math.max(samples.length, 1) / (FULL_SCALE * FULL_SCALE));
  }

  public double peakDbfs() {
    int peak = 0;
    for (short sample : samples) {
      peak = Math.max(peak, Math.abs(sample));
    }
    return 20 * Math.log10(peak / FULL_SCALE);
  }

  /** How many samples are at full scale, which for AMR-WB's 14 bits is 32764. */
  public int clippedSamples() {
    int clipped = 0;
    for (short sample : samples) {
      clipped += Math.abs(sample) >= 32764 ? 1 : 0;
    }
    return clipped;
  }

  private int index(Duration time) {
    return Math.toIntExact(time.multipliedBy(rate).toSeconds());
  }

  private Sound generate(int length, IntToDoubleFunction sample) {
    short[] made = new short[length];
    for (int i = 0; i < length; i++) {
      long value = Math.round(sample.applyAsDouble(i));
      made[i] = (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, value));
    }
    return new Sound(rate, made);
  }

  private static AudioFormat format(int rate) {
    return new AudioFormat((float) rate, 16, 1, /* signed= */ true, /* bigEndian= */ false);
  }
}
