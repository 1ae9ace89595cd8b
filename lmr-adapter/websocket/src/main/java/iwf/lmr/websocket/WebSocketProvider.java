package iwf.lmr.websocket;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.api.RadioAdapter;

/**
 * A radio system whose adapter is another program, which connects to us:
 * docs/adapters/websocket.md.
 */
public final class WebSocketProvider implements AdapterProvider {
  @Override
  public String name() {
    return "websocket";
  }

  @Override
  public int apiVersion() {
    return API_VERSION;
  }

  @Override
  public RadioAdapter create(AdapterSettings settings) {
    return new WebSocketAdapter(WebSocketSettings.read(settings));
  }
}
