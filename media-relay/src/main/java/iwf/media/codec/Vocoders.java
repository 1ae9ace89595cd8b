package iwf.media.codec;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.media.codec.imbe.Imbe;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The codecs that the gateway can turn into speech and back. */
public final class Vocoders {
  private final AmrWb amrWb;
  private final List<Vocoder> plugins;
  private final Map<Codec, Vocoder> byCodec = new HashMap<>();

  private Vocoders(AmrWb amrWb, List<Vocoder> plugins) {
    this.amrWb = amrWb;
    this.plugins = List.copyOf(plugins);
    Stream.concat(
            Stream.of(amrWb, new Imbe(), LinearPcm.NARROW, LinearPcm.WIDE, G711.MU_LAW, G711.A_LAW),
            plugins.stream())
        .forEach(vocoder -> byCodec.put(vocoder.codec(), vocoder));
  }

  /**
   * Every vocoder that ships with the gateway.
   *
   * @throws MissingCodecException if the AMR-WB libraries are not installed
   */
  public static Vocoders builtIn() {
    return new Vocoders(AmrWb.load(), List.of());
  }

  /** A plugin takes the place of a built-in vocoder of the same codec. */
  public Vocoders with(List<Vocoder> plugins) {
    return new Vocoders(amrWb, plugins);
  }

  /** Then it may block, and its channels may be few. */
  public boolean isPlugin(Codec codec) {
    return find(codec).filter(plugins::contains).isPresent();
  }

  /** Whether its frames hold samples, which keep their shape on the way through a radio. */
  public boolean isWaveform(Codec codec) {
    return byCodec.get(codec) instanceof WaveformVocoder;
  }

  public Vocoder require(Codec codec) {
    return find(codec)
        .orElseThrow(
            () -> new Vocoder.UnavailableException("there is no vocoder for " + codec.name()));
  }

  public Optional<Vocoder> find(Codec codec) {
    return Optional.ofNullable(byCodec.get(codec));
  }

  public AmrWb amrWb() {
    return amrWb;
  }
}
