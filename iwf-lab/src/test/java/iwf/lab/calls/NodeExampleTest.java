package iwf.lab.calls;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import iwf.core.alert.AlertMessage.Notification;
import iwf.core.alert.News;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.OfferedCall;
import iwf.lab.mcptt.Phone;
import iwf.lab.mcptt.PrivatePhone;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Location;
import iwf.lmr.api.VoiceFrame;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The Node client of examples/, with its own settings file, against the running gateway. */
class NodeExampleTest extends GatewayFixture {
  private static final Path EXAMPLES = Path.of(System.getProperty("iwf.root"), "examples");
  private static final String TOKEN = "the-tour-has-no-secrets";
  private static final Location OPERA_HOUSE = Location.of(-33.8568, 151.2153);

  private Process tour;

  @Test
  void allThatTheTourDoesReachesTheMcpttSystem() throws Exception {
    assumeTrue(
        Files.isDirectory(EXAMPLES.resolve("node/node_modules/ws"))
            || "true".equals(System.getenv("CI")),
        "needs npm ci in examples/node, which scripts/test runs");
    int port = FreePorts.one();
    testbed = new Testbed("amr-wb");
    mcptt = testbed.startMcptt();
    Phone inGroup = mcptt.phone("dispatch", EMS);
    PrivatePhone inPrivate = mcptt.privatePhone("dispatch");
    gateway = testbed.startGateway(folder, settings(port));
    startTour(port);

    assertHeard(ENGINE_5, Phrases.RESPONDING, inGroup.awaitHeard(PATIENCE));

    OfferedCall call = inPrivate.awaitCall(PATIENCE);
    call.answer();
    assertHeard(ENGINE_5, Phrases.RESPONDING, call.awaitHeard(PATIENCE));
    await(call.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
    call.hangUp();

    Notification alarm = awaitAlertAndItsCancellation();
    assertEquals(EMS, alarm.group());
    assertEquals("County Fire", alarm.news().particulars().organization());

    News adHoc = awaitAlertAndItsCancellation().news();
    assertTrue(adHoc.particulars().isAdHoc());
    assertEquals("Roof collapse, Bennelong Point", adHoc.particulars().text());

    assertTrue(tour.waitFor(PATIENCE.toSeconds(), SECONDS));
    assertEquals(0, tour.exitValue());
    assertLinesMatch(
        List.of(
            ">> the group call >>",
            "Private call to unit 1000: answered",
            "Heard unit 1000 on call 1: \\d{2,} frames",
            ">> its states >>",
            "Alarm: cancelled",
            ">> its states >>",
            "Ad hoc alert: cancelled",
            ">> the end >>"),
        Files.readAllLines(folder.resolve("tour.log")));
  }

  private Notification awaitAlertAndItsCancellation() throws Exception {
    Notification raised = mcptt.alerts().await(Notification.class, PATIENCE);
    assertEquals(List.of(DISPATCH, ENGINE_5), List.of(raised.addressee(), raised.news().sender()));
    assertTrue(raised.news().indicators().raisesAlert());
    Location where = raised.news().indicators().location();
    assertEquals(OPERA_HOUSE.latitude(), where.latitude(), 1e-4);
    assertEquals(OPERA_HOUSE.longitude(), where.longitude(), 1e-4);

    Notification cancelled = mcptt.alerts().await(Notification.class, PATIENCE);
    assertTrue(cancelled.news().indicators().cancelsAlert());
    assertEquals(raised.group(), cancelled.group());
    return raised;
  }

  /** The example's, on free ports. */
  private String settings(int port) throws IOException {
    return Files.readString(EXAMPLES.resolve("gateway.yaml"))
        .replace(":5060", ":" + testbed.sipPort())
        .replace(":5070", ":" + testbed.serverPort())
        .replace(":8765", ":" + port)
        .replace("20000-20999", testbed.mediaPorts())
        .replace("${IWF_TOKEN}", TOKEN);
  }

  private void startTour(int port) throws IOException {
    Path speech = folder.resolve("speech.pcm");
    try (OutputStream out = Files.newOutputStream(speech)) {
      for (VoiceFrame frame : frames(Phrases.RESPONDING, Codec.PCM_8K)) {
        out.write(frame.data());
      }
    }
    ProcessBuilder node =
        new ProcessBuilder(
                "node",
                EXAMPLES.resolve("node/tour.js").toString(),
                "ws://127.0.0.1:" + port,
                speech.toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("tour.log").toFile());
    node.environment().put("IWF_TOKEN", TOKEN);
    tour = node.start();
  }

  @AfterEach
  void stopTour() throws IOException {
    if (tour != null) {
      tour.destroyForcibly();
      System.out.println(Files.readString(folder.resolve("tour.log")));
    }
  }
}
