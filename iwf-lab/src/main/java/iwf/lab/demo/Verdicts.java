package iwf.lab.demo;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import iwf.lab.audio.BandMeasure;
import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Judges each transmission by what was heard of it, and saves that as a WAV file. */
final class Verdicts {
  private static final double MAX_LEVEL_CHANGE_DB = 3;

  /**
   * What the far side made of a transmission.
   *
   * @param talker as that side names them; empty if it cannot
   * @param arrivals when each frame came
   */
  record Hearing(String listener, String talker, Sound sound, List<Long> arrivals) {}

  private final Timeline timeline;
  private final Path folder;
  private int count;
  private int failed;

  Verdicts(Timeline timeline, Path folder) {
    this.timeline = timeline;
    this.folder = folder;
  }

  /** The times are when each frame of the phrase was sent. */
  void judge(Phrases phrase, List<Long> sentAt, String talker, Hearing heard) throws IOException {
    Sound spoken = phrase.sound().resample(8000);
    BandMeasure measure = BandMeasure.of(spoken, heard.sound());
    Sound aligned = heard.sound().slice(measure.delay(), measure.delay().plus(spoken.duration()));
    double change = aligned.levelDbfs() - spoken.levelDbfs();
    boolean good =
        measure.passes()
            && Math.abs(change) <= MAX_LEVEL_CHANGE_DB
            && heard.talker().equals(talker);
    failed += good ? 0 : 1;
    Path file = folder.resolve(++count + "-heard-by-" + heard.listener() + ".wav");
    heard.sound().writeWav(file);

    timeline.remark(good ? "OK" : "FAILED", '"' + phrase.text() + '"');
    timeline.remark(
        "",
        String.format(
            Locale.ROOT,
            "first frame after %d ms, speech score %.2f, level %+.1f dB%s",
            NANOSECONDS.toMillis(heard.arrivals().get(0) - sentAt.get(0)),
            measure.bands(),
            change,
            heard.talker().equals(talker)
                ? ""
                : ", from " + heard.talker() + " and not " + talker));
    timeline.remark("", file.toString());
  }

  /** For what is not speech. */
  void check(boolean good, String claim) {
    failed += good ? 0 : 1;
    timeline.remark(good ? "OK" : "FAILED", claim);
  }

  boolean allGood() {
    return failed == 0;
  }

  String summary() {
    return allGood()
        ? "All " + count + " transmissions came through whole, with the right talker."
        : failed + " of the steps FAILED.";
  }
}
