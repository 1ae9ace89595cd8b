package iwf.bench.micro;

import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.AmrWb;
import iwf.media.codec.Gain;
import iwf.media.codec.Resampler;
import iwf.media.codec.imbe.Imbe;
import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The time for one 20 ms frame, over male and female speech with few pauses. AMR-WB is 12.65. */
@State(Scope.Thread)
public class CodecBenchmark {
  private final Sound speech =
      Sound.ofFrames(
          16000, Arrays.stream(Phrases.values()).map(phrase -> phrase.sound().samples()).toList());
  private final List<short[]> wide = speech.frames();
  private final List<short[]> narrow = speech.resample(8000).frames();

  private final Vocoder imbe = new Imbe();
  private final List<VoiceFrame> imbeFrames = speech.encode(imbe);
  private final Vocoder.Encoder imbeEncoder = imbe.newEncoder();
  private final Vocoder.Decoder imbeDecoder = imbe.newDecoder();

  private final Vocoder amrWb = AmrWb.load();
  private final List<VoiceFrame> amrWbFrames = speech.encode(amrWb);
  private final Vocoder.Encoder amrWbEncoder = amrWb.newEncoder();
  private final Vocoder.Decoder amrWbDecoder = amrWb.newDecoder();

  private final Resampler up = Resampler.between(8000, 16000);
  private final Resampler down = Resampler.between(16000, 8000);
  private final Gain gain = new Gain(6);

  private final short[] narrowOut = new short[160];
  private final short[] wideOut = new short[320];
  private int position;

  @Benchmark
  public VoiceFrame imbeEncode() {
    return imbeEncoder.encode(next(narrow));
  }

  @Benchmark
  public short[] imbeDecode() {
    imbeDecoder.decode(next(imbeFrames), narrowOut);
    return narrowOut;
  }

  @Benchmark
  public VoiceFrame amrWbEncode() {
    return amrWbEncoder.encode(next(wide));
  }

  @Benchmark
  public short[] amrWbDecode() {
    amrWbDecoder.decode(next(amrWbFrames), wideOut);
    return wideOut;
  }

  @Benchmark
  public short[] resampleUp() {
    up.convert(next(narrow), wideOut);
    return wideOut;
  }

  @Benchmark
  public short[] resampleDown() {
    down.convert(next(wide), narrowOut);
    return narrowOut;
  }

  @Benchmark
  public short[] gainAt16k() {
    System.arraycopy(next(wide), 0, wideOut, 0, wideOut.length);
    gain.apply(wideOut);
    return wideOut;
  }

  @TearDown
  public void close() {
    amrWbEncoder.close();
    amrWbDecoder.close();
  }

  private <T> T next(List<T> frames) {
    position = (position + 1) % frames.size();
    return frames.get(position);
  }
}
