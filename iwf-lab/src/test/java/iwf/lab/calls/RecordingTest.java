package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.assertHeard;
import static iwf.lab.calls.GatewayFixture.assertWhole;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.mcptt.ServerGroup;
import iwf.lmr.api.Codec;
import iwf.lmr.testkit.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecordingTest extends GatewayFixture {
  @Test
  void eachTransmissionIsAFileThatFfmpegPlaysAndABrokenDiskStopsNoVoice() throws Exception {
    ServerGroup fire = startOnFire("amr-wb");
    Path recordings = folder.resolve("state/recordings");
    await(p25.talk(radio(51, Phrases.RESPONDING)));
    fire.awaitHeard(PATIENCE);
    assertFalse(Files.exists(recordings), "it is off by default");

    gateway.reload(text -> text + "recording: {groups: all}\n");
    await(p25.talk(radio(51, Phrases.DONT_ENTER)));
    fire.awaitHeard(PATIENCE);
    await(fire.talk(DISPATCH, frames(Phrases.RESPOND, Codec.AMR_WB)));
    p25.awaitHeard(PATIENCE);

    gateway.reload(
        text -> text.replace("groups: all", "groups: all, folder: /dev/full/recordings"));
    await(p25.talk(radio(51, Phrases.RESPONDING)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, fire.awaitHeard(PATIENCE));
    gateway.awaitLog("Cannot record in /dev/full/recordings", 1, PATIENCE);
    assertEquals(1, gateway.metric("iwf_dropped_total", "recording", "write-failed"));

    List<Path> files;
    try (Stream<Path> all = Files.walk(recordings)) {
      files = all.filter(Files::isRegularFile).sorted().toList();
    }
    assertEquals(
        List.of(
            "fire1@mcptt.example.com_engine5@lmr.example.org.wav",
            "fire1@mcptt.example.com_dispatch@mcptt.example.com.wav"),
        files.stream().map(file -> file.getFileName().toString().substring(12)).toList());
    assertWhole(Phrases.DONT_ENTER.sound(), played(files.get(0)));
    assertWhole(Phrases.RESPOND.sound(), played(files.get(1)));
  }

  private Sound played(Path file) throws Exception {
    Programs.runLine(
        folder, "ffmpeg -v error -y -i " + file + " -f s16le -ar 16000 -ac 1 played.raw");
    return Sound.ofPcm(16_000, Files.readAllBytes(folder.resolve("played.raw")));
  }
}
