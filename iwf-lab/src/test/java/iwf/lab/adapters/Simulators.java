package iwf.lab.adapters;

import iwf.lab.radio.Heard;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** What the simulated systems need to stand in the adapter contract. */
public final class Simulators {
  private Simulators() {}

  public static Speech speech(Heard heard) {
    return new Speech(heard.talkgroup(), heard.talker(), heard.frames(), heard.ended());
  }

  public static String udp(int port) {
    return "udp://127.0.0.1:" + port;
  }

  public static <T> T await(Future<T> step) throws Exception {
    return step.get(SimulatedSystem.PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }
}
