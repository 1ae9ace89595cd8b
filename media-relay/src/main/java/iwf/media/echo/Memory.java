package iwf.media.echo;

import iwf.lmr.api.VoiceFrame;
import java.util.List;

/** What was lately sent to a talkgroup, to recognise it if it comes back. */
interface Memory {
  enum Verdict {
    /** Too little has been said to tell. */
    UNSURE,
    OURS,
    OTHER
  }

  /** The slowest loop that is recognised by its sound: 2 s. */
  int FRAMES = 100;

  void sent(VoiceFrame frame);

  void forget();

  /** {@code ended}: no more will come. */
  Verdict judge(List<VoiceFrame> received, boolean ended);
}
