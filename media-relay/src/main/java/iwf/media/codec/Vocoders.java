package iwf.media.codec;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.media.codec.imbe.Imbe;
import java.util.List;
import java.util.Optional;

/** The codecs that the gateway can turn into speech and back. */
public final class Vocoders {
  private final AmrWb amrWb;
  private final List<Vocoder> all;

  private Vocoders(AmrWb amrWb) {
    this.amrWb = amrWb;
    this.all = List.of(amrWb, new Imbe(), new LinearPcm(), G711.MU_LAW, G711.A_LAW);
  }

  /**
   * Every vocoder that ships with the gateway.
   *
   * @throws MissingCodecException if the AMR-WB libraries are not installed
   */
  public static Vocoders builtIn() {
    return new Vocoders(AmrWb.load());
  }

  public Optional<Vocoder> find(Codec codec) {
    return all.stream().filter(vocoder -> vocoder.codec().equals(codec)).findFirst();
  }

  public AmrWb amrWb() {
    return amrWb;
  }
}
