package iwf.lab.calls;

import iwf.lab.adapters.Reflector;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

class SvxLinkThroughGatewayTest extends AdapterThroughGateway {
  @Override
  String adapter() {
    return "svxlink";
  }

  @Override
  SimulatedSystem newSystem() throws IOException {
    return new Reflector();
  }

  @Override
  boolean showsOurTalker() {
    return false;
  }

  @Override
  Map<String, String> keysInYaml() {
    Map<String, String> keys = new HashMap<>(system.settings());
    keys.put(
        "nodes",
        "[{callsign: %s, unit: %s}]"
            .formatted(keys.remove("nodes.0.callsign"), keys.remove("nodes.0.unit")));
    return keys;
  }
}
