package iwf.lab.demo;

import iwf.core.alert.AlertMessage;
import iwf.core.directory.McpttId;
import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.Talk;
import iwf.lmr.api.Location;
import iwf.media.codec.AmrWb;
import iwf.media.codec.MissingCodecException;
import iwf.media.codec.imbe.Imbe;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Comparator;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/**
 * {@code iwf prepare}: takes a gateway through a call each way and an alert, on loopback, so that
 * its JVM archives the classes that those need. Later starts map them instead of loading them.
 */
public final class Rehearsal {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final McpttId ALICE = McpttSystem.id("alice");
  private static final String ROSTER =
      """
      groups:
        - {id: "sip:fire1@mcptt.example.com", talkgroups: {p25: 1}}
      users:
        - {id: "sip:alice@mcptt.example.com", may: [emergency, adhoc-alert]}
        - {id: "sip:bob@mcptt.example.com", tags: [fire]}
        - {file: users.csv}
      """;

  private Rehearsal() {}

  /** Takes the archive's path. */
  public static void main(String[] arguments) throws InterruptedException {
    Path archive = Path.of(arguments[0]);
    try {
      prepare(archive);
    } catch (IOException | ExecutionException | TimeoutException | MissingCodecException e) {
      System.err.println("iwf: cannot prepare " + archive + ": " + e);
      System.exit(1);
    }
    System.out.println("Wrote " + archive);
    System.exit(0);
  }

  private static void prepare(Path archive)
      throws IOException, InterruptedException, ExecutionException, TimeoutException {
    // The JVM would build on the old one.
    Files.deleteIfExists(archive);
    Path unfinished = archive.resolveSibling(archive.getFileName() + ".new");
    Files.write(unfinished, new byte[0]);
    Path folder = Files.createTempDirectory("iwf-prepare");
    try {
      try (FileChannel file = FileChannel.open(unfinished, StandardOpenOption.WRITE);
          InputStream made = Files.newInputStream(rehearse(folder))) {
        made.transferTo(Channels.newOutputStream(file));
        // The JVM trusts an archive, so a power cut must not leave half of one.
        file.force(true);
      }
      Files.move(unfinished, archive, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(unfinished);
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
  }

  private static Path rehearse(Path folder)
      throws IOException, InterruptedException, ExecutionException, TimeoutException {
    Path archive = folder.resolve("classes.jsa");
    Files.writeString(folder.resolve("users.csv"), "id,units.p25,name\nengine5,51,Engine 5\n");
    try (Testbed testbed = new Testbed("amr-wb")) {
      McpttSystem county = testbed.startMcptt();
      GatewayProcess gateway =
          testbed.startGateway(
              folder, testbed.settings() + ROSTER, "-XX:ArchiveClassesAtExit=" + archive);
      try {
        play(testbed, county);
      } catch (ExecutionException | TimeoutException e) {
        System.err.println("iwf: the rehearsal was cut short, so the archive will hold less: " + e);
      }
      gateway.get("/metrics");
      // It writes the archive as it exits, which takes longer than a stop.
      gateway.handle().destroy();
      await(gateway.handle().onExit());
      if (gateway.awaitExit() != 0 || !Files.exists(archive)) {
        throw new IOException("the JVM wrote no archive:\n" + gateway.log());
      }
    }
    return archive;
  }

  private static void play(Testbed testbed, McpttSystem county)
      throws InterruptedException, ExecutionException, TimeoutException {
    Sound word = Phrases.ON_SCENE.sound().slice(Duration.ZERO, Duration.ofMillis(500));
    ServerGroup group = county.group("fire1");
    testbed.p25().awaitRegistration(1, PATIENCE);
    await(group.affiliated());
    await(testbed.p25().talk(Talk.of(1, 51, word.encode(new Imbe()))));
    group.awaitHeard(PATIENCE);
    await(group.talk(ALICE, word.encode(AmrWb.load())));
    testbed.p25().awaitHeard(PATIENCE);
    await(county.alerts().raiseAdHoc(ALICE, "fire", Location.of(0, 0)));
    county.alerts().await(AlertMessage.Notification.class, PATIENCE);
  }

  private static void await(Future<?> step)
      throws InterruptedException, ExecutionException, TimeoutException {
    step.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }
}
