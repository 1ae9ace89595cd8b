package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.media.RemoteMedia;
import iwf.lab.audio.BandMeasure;
import iwf.lab.audio.Sound;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.Talk;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.Programs;
import iwf.lmr.testkit.Samples;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Speech through the running gateway, with ffmpeg and GStreamer at the MCPTT end. */
class SpeechQualityTest extends GatewayFixture {
  private static final String SENTENCE =
      "Engine five to dispatch, we have smoke showing on the second floor";
  private static final Path HUMAN =
      Path.of(
          "/usr/share/pocketsphinx/test/data/librivox/sense_and_sensibility_01_austen_64kb-0880.wav");

  @Test
  void anotherEncodersImbeComesOutAsAmrWbThatFfmpegDecodes() throws Exception {
    byte[] imbe = Files.readAllBytes(Samples.path("lmr/speech.imbe"));
    Sound spoken = Sound.readWav(Samples.path("lmr/speech-8k.wav"));
    List<VoiceFrame> frames = new ArrayList<>();
    for (int at = 0; at < imbe.length; at += 11) {
      frames.add(VoiceFrame.of(Codec.IMBE, Arrays.copyOfRange(imbe, at, at + 11)));
    }
    judge("speech.imbe to MCPTT", spoken, toPhones(startOnFire("amr-wb"), frames));
  }

  @ParameterizedTest
  @CsvSource({"rms,", "slt,", "human,", "rms, 15", "slt, 15", "human, 15"})
  void aVoiceComesThroughEachWay(String voice, Integer snr) throws Exception {
    Sound clean = voice.equals("human") ? Sound.readWav(HUMAN) : flite(voice);
    Sound spoken = snr == null ? clean : clean.withNoise(snr, 1);
    String name = voice + (snr == null ? "" : " at " + snr + " dB SNR");
    ServerGroup fire = startOnFire("amr-wb-octet-aligned");

    judge(name + " to P25", spoken, toRadios(fire, spoken));
    judge(name + " to MCPTT", spoken, toPhones(fire, frames(spoken, Codec.IMBE)));
  }

  @Test
  void reversedSpeechFailsEachWay() throws Exception {
    Sound spoken = flite("rms");
    ServerGroup fire = startOnFire("amr-wb-octet-aligned");
    assertFalse(
        measure("reversed to P25", spoken, toRadios(fire, spoken.reversedFrames())).passes());
    assertFalse(
        measure(
                "reversed to MCPTT",
                spoken,
                toPhones(fire, frames(spoken.reversedFrames(), Codec.IMBE)))
            .passes());
  }

  private static void judge(String path, Sound spoken, Sound heard) {
    BandMeasure measure = measure(path, spoken, heard);
    assertTrue(measure.passes(), path + ": " + measure);
    assertEquals(0, levelChange(spoken, heard, measure), 3, path);
    assertEquals(0, heard.clippedSamples(), path);
  }

  private static BandMeasure measure(String path, Sound spoken, Sound heard) {
    BandMeasure measure = BandMeasure.of(spoken, heard);
    System.out.printf(
        "%-28s bands %.2f, level %+.1f dB%n",
        path, measure.bands(), levelChange(spoken, heard, measure));
    return measure;
  }

  private static double levelChange(Sound spoken, Sound heard, BandMeasure measure) {
    return heard.slice(measure.delay(), measure.delay().plus(spoken.duration())).levelDbfs()
        - spoken.levelDbfs();
  }

  private Sound flite(String voice) throws Exception {
    Programs.run(folder, "flite", "-voice", voice, "-t", SENTENCE, "-o", "flite.wav");
    return Sound.readWav(folder.resolve("flite.wav"));
  }

  private Sound toPhones(ServerGroup fire, List<VoiceFrame> imbe) throws Exception {
    await(p25.talk(Talk.of(1, 51, imbe)));
    try (OutputStream file = Files.newOutputStream(folder.resolve("heard.awb"))) {
      file.write("#!AMR-WB\n".getBytes(UTF_8));
      for (VoiceFrame frame : fire.awaitHeard(PATIENCE).frames()) {
        file.write(frame.data());
      }
    }
    return Sound.ofPcm(16000, Programs.runLine(folder, "ffmpeg -v error -i heard.awb -f s16le -"));
  }

  /**
   * GStreamer sends its own RTP, which reaches the gateway untouched. Its first run is slow, so it
   * has had one.
   */
  private Sound toRadios(ServerGroup fire, Sound spoken) throws Exception {
    spoken.writeWav(folder.resolve("spoken.wav"));
    Programs.runLine(folder, "gst-inspect-1.0 voamrwbenc");
    RemoteMedia media = await(fire.takeFloor(DISPATCH));
    Programs.runLine(
        folder,
        "gst-launch-1.0 -q filesrc location=spoken.wav ! wavparse ! audioconvert ! voamrwbenc band-mode=2 ! rtpamrpay pt=%d ! udpsink bind-address=127.0.0.1 host=127.0.0.1 port=%d"
            .formatted(media.sendFormat().payloadType(), fire.openRelay()));
    fire.releaseFloor();
    return sound(p25.awaitHeard(PATIENCE).frames());
  }
}
