package iwf.lmr.ambeserver;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VocoderProvider;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** AMBE+2 from AMBE-3000 chips, each behind an AMBEserver. Its keys: servers, timeout, wait. */
public final class AmbeServerProvider implements VocoderProvider {
  @Override
  public String name() {
    return "ambeserver";
  }

  @Override
  public int apiVersion() {
    return AdapterProvider.API_VERSION;
  }

  @Override
  public Vocoder create(AdapterSettings settings) {
    List<InetSocketAddress> servers = settings.peerAddresses("servers");
    if (Set.copyOf(servers).size() < servers.size()) {
      settings.reject(
          "servers", "a server is listed twice, but its chip has one channel", "list each once");
    }
    return new ChipVocoder(
        new Pool(
            servers,
            settings.duration("timeout", Duration.ofMillis(200)),
            settings.duration("wait", Duration.ofSeconds(1))));
  }
}
