package org.example.acme;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.api.RadioAdapter;

/** What {@code adapter: acme} selects. */
public final class AcmeProvider implements AdapterProvider {
  @Override
  public String name() {
    return "acme";
  }

  @Override
  public int apiVersion() {
    return API_VERSION;
  }

  @Override
  public RadioAdapter create(AdapterSettings settings) {
    return new AcmeAdapter(settings.listenAddress("listen"), settings.peerAddress("peer"));
  }
}
