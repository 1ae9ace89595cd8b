package iwf.server.control;

import iwf.core.directory.McpttId;
import iwf.lmr.api.VoiceFrame;
import java.util.function.Consumer;

/**
 * An operator's ear and voice on the groups. Frames are of {@link Codec#PCM_16K}. Any thread may
 * call it.
 */
public interface Audio {
  /** One press of the button. */
  interface Microphone {
    /** The next 20 ms. It need not wait for the grant: speech is held from the first frame. */
    void send(VoiceFrame frame);

    /** Lets go. What was said is still played. */
    void release();
  }

  /** They come on the group's loop, and must not block. */
  interface Events {
    void granted();

    /** The floor was refused or taken away. Nothing more is heard until the next press. */
    void refused();
  }

  /**
   * Passes on whatever is on the air, from now on, on the group's loop. The listener must not
   * block.
   *
   * @return stops it
   */
  Runnable listen(McpttId group, Consumer<VoiceFrame> listener);

  /**
   * Talks as the directory's operator.
   *
   * @throws RefusedAction if there is no such group
   */
  Microphone talk(McpttId group, Events events);
}
