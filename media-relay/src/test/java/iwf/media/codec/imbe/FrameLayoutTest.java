package iwf.media.codec.imbe;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FrameLayoutTest {
  private final int[] fields = new int[FrameLayout.MAX_FIELDS];

  /** The frame is dvmbridge's, and the figures are those of a separate decoder. */
  @Test
  void readsAKnownFirstFrame() {
    assertTrue(FrameLayout.unpack(HexFormat.of().parseHex("755fc0eef80200004e777c"), fields));
    assertArrayEquals(new int[] {118, 0, 17, 8, 4, 4, 4, 4, 4, 2}, Arrays.copyOf(fields, 10));

    Harmonics speech = new Harmonics();
    speech.reset(fields[FrameLayout.PITCH]);
    assertEquals(36, speech.count());
    assertEquals(12, Pitch.band(speech.count()));
    new AmplitudeQuantiser().decode(fields, speech);
    double[] logs =
        Arrays.stream(speech.amplitude, 1, 7).map(m -> Math.log(m) / Math.log(2)).toArray();
    assertArrayEquals(new double[] {1.038, 0.111, 0.445, 0.176, 0.381, 0.293}, logs, 0.001);
  }

  @Test
  void everyPitchSpendsAllItsBits() {
    Random random = new Random(1);
    for (int pitch = 0; pitch < Pitch.COUNT; pitch++) {
      int harmonics = Pitch.harmonics(pitch);
      int bits = Pitch.band(harmonics);
      for (int field = FrameLayout.FIRST_COEFFICIENT; field <= harmonics + 1; field++) {
        bits += FrameLayout.width(harmonics, field);
      }
      assertEquals(73, bits, "b0 = " + pitch);

      byte[] frame = new byte[FrameLayout.BYTES];
      random.nextBytes(frame);
      frame[0] = (byte) ((pitch & 0xfc) | (frame[0] & 3));
      frame[10] = (byte) ((frame[10] & 0xf8) | ((pitch & 3) << 1) | 1);
      assertTrue(FrameLayout.unpack(frame, fields));
      assertEquals(pitch, fields[FrameLayout.PITCH]);
      assertArrayEquals(frame, FrameLayout.pack(fields, true));
    }
  }

  @Test
  void anotherEncodersAmplitudesQuantiseToItsOwnFields() throws IOException {
    byte[] stream = Files.readAllBytes(Samples.path("lmr/speech.imbe"));
    assertEquals(162 * FrameLayout.BYTES, stream.length);
    AmplitudeQuantiser decoder = new AmplitudeQuantiser();
    AmplitudeQuantiser encoder = new AmplitudeQuantiser();
    Harmonics speech = new Harmonics();
    int compared = 0;
    for (int at = 0; at < stream.length; at += FrameLayout.BYTES) {
      assertTrue(FrameLayout.unpack(Arrays.copyOfRange(stream, at, at + 11), fields));
      speech.reset(fields[FrameLayout.PITCH]);
      decoder.decode(fields, speech);
      var range = Arrays.stream(speech.amplitude, 1, speech.count() + 1).summaryStatistics();
      if (range.getMax() > 512 * range.getMin()) {
        encoder.decode(fields, speech); // ours would fill in so deep a valley
        continue;
      }
      int[] ours = fields.clone();
      Arrays.fill(ours, FrameLayout.GAIN, ours.length, 0);
      encoder.encode(speech, ours);
      assertArrayEquals(fields, ours, "at byte " + at);
      compared++;
    }
    assertTrue(compared > 100, compared + " frames compared");
  }
}
