package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lab.adapters.DfsiSystem;
import iwf.lab.audio.Phrases;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DfsiThroughGatewayTest extends AdapterThroughGateway {
  @Override
  String adapter() {
    return "p25-dfsi";
  }

  @Override
  SimulatedSystem newSystem() throws IOException {
    return new DfsiSystem();
  }

  @Test
  void carriesAnEmergencyBothWays() throws Exception {
    connect();
    Talker inTrouble = Talker.of(51).withUrgency(Urgency.EMERGENCY);
    await(system.talk(1, inTrouble, frames(Phrases.RESPONDING, Codec.IMBE)));
    assertEquals(Optional.of(ENGINE_5), fire.awaitUrgency(Urgency.EMERGENCY, PATIENCE));
    assertHeard(ENGINE_5, Phrases.RESPONDING, fire.awaitHeard(PATIENCE));

    await(fire.declare(DISPATCH, Urgency.EMERGENCY));
    await(fire.talk(DISPATCH, frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertEquals(Talker.of(1000).withUrgency(Urgency.EMERGENCY), system.awaitHeard().talker());
  }
}
