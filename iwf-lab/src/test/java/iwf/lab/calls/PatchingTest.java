package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.assertHeard;
import static iwf.lab.calls.GatewayFixture.assertWhole;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.audio.Phrases;
import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.Phone;
import iwf.lab.radio.Heard;
import iwf.lab.site.Site;
import iwf.lab.usrp.Repeater;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One group on P25, two analog systems and MCPTT. One of the analog systems sends all back. */
class PatchingTest extends GatewayFixture {
  private static final String GROUP =
      USERS
          + """
      groups:
        - id: sip:ems@lmr.example.org
          talkgroups: {p25: 1, repeater: 1, mirror: 1}
          max_talk: 4s
          members: [{id: "sip:dispatch@mcptt.example.com", affiliated: always}]
      """;

  private final Site mirror = new Site("a bridge that loops");
  private Site.Socket socket;
  private Phone dispatch;

  @BeforeEach
  void startPatch() throws Exception {
    var back = new InetSocketAddress(InetAddress.getLoopbackAddress(), FreePorts.one());
    socket =
        mirror.open(
            0,
            (packet, arrival) -> {
              ByteBuffer copy = ByteBuffer.allocate(packet.remaining()).put(packet).flip();
              // Late, and with other sequence numbers, as a new stream.
              copy.putInt(4, copy.getInt(4) + 5000);
              mirror.at(arrival + Duration.ofMillis(700).toNanos(), () -> socket.send(copy, back));
            });
    testbed = new Testbed("amr-wb");
    mcptt = testbed.startMcptt();
    dispatch = mcptt.phone("dispatch", EMS);
    startGateway(
        testbed.settings()
            + "  mirror: {adapter: usrp, listen: 'udp://127.0.0.1:%d', peer: 'udp://127.0.0.1:%d'}\n"
                .formatted(back.getPort(), socket.address().getPort())
            + GROUP);
  }

  @AfterEach
  void closeMirror() {
    mirror.close();
  }

  @Test
  void everySideHearsEveryOtherAndNoEchoStartsATransmission() throws Exception {
    Repeater repeater = testbed.repeater();
    await(p25.talk(radio(51, Phrases.DONT_ENTER)));
    assertHeard(ENGINE_5, Phrases.DONT_ENTER, dispatch.awaitHeard(PATIENCE));
    assertWhole(Phrases.DONT_ENTER, repeater.awaitHeard(PATIENCE));

    await(dispatch.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertHeard(1000, Phrases.RESPOND, p25.awaitHeard(PATIENCE));
    assertWhole(Phrases.RESPOND, repeater.awaitHeard(PATIENCE));

    await(repeater.talk(frames(Phrases.RESPONDING, Codec.PCM_8K)));
    assertWhole(Phrases.RESPONDING, p25.awaitHeard(PATIENCE));
    assertWhole(Phrases.RESPONDING.sound(), sound(dispatch.awaitHeard(PATIENCE).frames()));

    assertEquals(0, gateway.metric("iwf_transmissions_total", "mirror"));
    assertEquals(0, gateway.metric("iwf_transmissions_lost_total"));
    assertTrue(gateway.metric("iwf_dropped_total", "mirror", "\"echo\"") >= 2);
  }

  @Test
  void aStuckMicrophoneIsCutOffAndLockedOutAndTheChannelWorksAfterwards() throws Exception {
    List<VoiceFrame> stuck = new ArrayList<>();
    while (stuck.size() < 500) {
      stuck.addAll(frames(Phrases.ON_SCENE, Codec.PCM_8K));
    }
    Future<?> holding = testbed.repeater().talk(stuck);
    Heard cut = p25.awaitHeard(PATIENCE);
    assertTrue(cut.ended() && cut.frames().size() < 400, cut.frames().size() + " frames");
    dispatch.awaitHeard(PATIENCE);

    await(p25.talk(radio(51, Phrases.RESPONDING)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, dispatch.awaitHeard(PATIENCE));
    await(holding);
    assertEquals(1, gateway.metric("iwf_transmissions_total", "repeater"));

    await(testbed.repeater().talk(frames(Phrases.DONT_ENTER, Codec.PCM_8K)));
    assertWhole(Phrases.DONT_ENTER, p25.awaitHeard(PATIENCE));
  }
}
