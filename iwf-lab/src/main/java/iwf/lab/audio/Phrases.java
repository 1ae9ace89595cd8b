package iwf.lab.audio;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/**
 * Synthetic radio traffic at 16 kHz: male voices for radios, a female one for phones.
 *
 * <p>Each was made with {@code flite -voice VOICE -t TEXT -o FILE}, cut to whole frames from 20 ms
 * before its first sound to about 30 ms after its last, and scaled to -22 dBFS. So a path that
 * drops the start or the end of a transmission drops part of a word.
 */
public enum Phrases {
  /** A radio; voice rms. */
  ON_SCENE("on-scene.wav", "Dispatch, engine five on scene, smoke showing"),

  /** A phone; voice slt. */
  SECOND_ALARM("second-alarm.wav", "Copy engine five, second alarm on the way"),

  /** A radio; voice awb. */
  DONT_ENTER("dont-enter.wav", "Don't enter, the roof is coming down"),

  /** A phone; voice slt. */
  RESPOND("respond.wav", "Medic two, respond to Main Street"),

  /** A radio; voice rms. */
  RESPONDING("responding.wav", "Medic two responding");

  private final String file;
  private final String text;

  Phrases(String file, String text) {
    this.file = file;
    this.text = text;
  }

  public String text() {
    return text;
  }

  public Sound sound() {
    try (InputStream in = Objects.requireNonNull(Phrases.class.getResourceAsStream(file), file)) {
      return Sound.readWav(in, file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
