package iwf.lab.calls;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.audio.Phrases;
import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.site.Event;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Starting, stopping, and peers that go away. */
class RecoveryTest extends GatewayFixture {
  @Test
  void sigtermUnkeysTheRadiosAndReleasesTheCall() throws Exception {
    start("amr-wb", FIRE.replace("{p25: 1}", "{p25: 1, repeater: 1}"));
    awaitAffiliation(1);
    CountDownLatch onAir = new CountDownLatch(2);
    Consumer<Event> listener =
        event -> {
          if (event.kind() == Event.Kind.HEARING) {
            onAir.countDown();
          }
        };
    p25.onEvent(listener);
    testbed.repeater().onEvent(listener);
    List<VoiceFrame> lengthy =
        frames(Phrases.ON_SCENE.sound().slice(Duration.ZERO, Duration.ofSeconds(60)), Codec.AMR_WB);
    Future<List<Long>> phone = mcptt.group("fire1").talk(DISPATCH, lengthy);
    assertTrue(onAir.await(PATIENCE.toSeconds(), SECONDS));

    assertEquals(0, gateway.terminate());
    assertTrue(p25.awaitHeard(PATIENCE).ended());
    assertTrue(testbed.repeater().awaitHeard(PATIENCE).ended());
    assertTrue(await(phone).size() < lengthy.size());
    p25.awaitDeregistration(1, PATIENCE);
  }

  @Test
  void isReadyWithItsServerDownAndAffiliatesWheneverItComesBack() throws Exception {
    testbed = new Testbed("amr-wb");
    startGateway(testbed.settings() + FIRE);
    assertEquals(200, gateway.get("/health/ready").statusCode());
    assertEquals(0, gateway.metric("iwf_mcptt_server_up"));

    for (int start = 1; start <= 2; start++) {
      ServerGroup fire = testbed.startMcptt().group("fire1");
      await(fire.affiliated());
      await(fire.talk(DISPATCH, frames(Phrases.RESPONDING, Codec.AMR_WB)));
      assertHeard(1000, Phrases.RESPONDING, p25.awaitHeard(PATIENCE));
      assertEquals(1, gateway.metric("iwf_mcptt_server_up"));
    }
  }

  @Test
  void movesToTheBackupServer() throws Exception {
    testbed = new Testbed("amr-wb");
    ServerGroup primary = testbed.startMcptt().group("fire1");
    int port = FreePorts.one();
    String address = "udp://127.0.0.1:" + testbed.serverPort();
    startGateway(
        testbed.settings().replace(address, "[" + address + ", tcp://127.0.0.1:" + port + "]")
            + FIRE);
    await(primary.affiliated());

    try (McpttSystem backup = McpttSystem.start(port, testbed.sipPort(), "amr-wb")) {
      testbed.stopMcptt();
      await(backup.group("fire1").affiliated());
      await(p25.talk(radio(51, Phrases.RESPONDING)));
      assertHeard(ENGINE_5, Phrases.RESPONDING, backup.group("fire1").awaitHeard(PATIENCE));
    }
  }

  @Test
  void registersAgainWithAP25SystemThatRestartedInACall() throws Exception {
    ServerGroup fire = startOnFire("amr-wb");
    await(p25.talk(radio(51, Phrases.RESPONDING)));
    fire.awaitHeard(PATIENCE);

    p25 = testbed.restartP25();
    p25.awaitRegistration(1, PATIENCE);
    await(fire.talk(DISPATCH, frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertHeard(1000, Phrases.RESPOND, p25.awaitHeard(PATIENCE));
  }

  @Test
  void namesThePackagesToInstallWithoutAmrWb() throws Exception {
    testbed = new Testbed("amr-wb");
    try (GatewayProcess failing =
        GatewayProcess.launch(folder, testbed.settings(), "-Diwf.amrwb.encoder=libabsent.so.0")) {
      assertEquals(1, failing.awaitExit());
      assertTrue(failing.log().contains("libvo-amrwbenc0 libopencore-amrwb0"), failing.log());
    }
  }

  @Test
  void namesAnAddressThatIsTaken() throws Exception {
    testbed = new Testbed("amr-wb");
    try (DatagramSocket other =
            new DatagramSocket(testbed.sipPort(), InetAddress.getLoopbackAddress());
        GatewayProcess failing = GatewayProcess.launch(folder, testbed.settings())) {
      assertEquals(1, failing.awaitExit());
      assertTrue(failing.log().contains("udp://127.0.0.1:" + other.getLocalPort()), failing.log());
    }
  }
}
