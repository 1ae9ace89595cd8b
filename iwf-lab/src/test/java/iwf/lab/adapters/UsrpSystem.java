package iwf.lab.adapters;

import static iwf.lab.adapters.Simulators.speech;
import static iwf.lab.adapters.Simulators.udp;

import iwf.lab.gateway.FreePorts;
import iwf.lab.usrp.Repeater;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;

public final class UsrpSystem implements SimulatedSystem {
  private final int gatewayPort = FreePorts.one();
  private final int port = FreePorts.one();
  private Repeater repeater;

  public UsrpSystem() throws IOException {}

  @Override
  public Map<String, String> settings() {
    return Map.of("listen", udp(gatewayPort), "peer", udp(port));
  }

  @Override
  public void start() throws IOException {
    repeater = Repeater.start(gatewayPort, port);
  }

  @Override
  public void cutPower() {
    if (repeater != null) {
      repeater.close();
      repeater = null;
    }
  }

  @Override
  public Future<?> talk(int talkgroup, Talker talker, List<VoiceFrame> frames) {
    return repeater.talk(frames);
  }

  @Override
  public Speech awaitHeard() throws Exception {
    return speech(repeater.awaitHeard(PATIENCE));
  }
}
