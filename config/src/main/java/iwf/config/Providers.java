package iwf.config;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.VocoderProvider;
import java.util.List;
import java.util.ServiceLoader;

/** The adapters and the vocoders that are installed. */
public record Providers(List<AdapterProvider> adapters, List<VocoderProvider> vocoders) {
  /** Those that the gateway was built with. */
  public static Providers builtIn() {
    return new Providers(all(AdapterProvider.class), all(VocoderProvider.class));
  }

  private static <P> List<P> all(Class<P> type) {
    return ServiceLoader.load(type).stream().map(ServiceLoader.Provider::get).toList();
  }
}
