package iwf.lab.mcptt;

import iwf.core.directory.McpttId;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Mailbox;
import iwf.lab.site.Site;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers frames into transmissions. It is used on the site's thread. */
final class Earpiece {
  /** Speech and floor control have a socket each, so the end can overtake the last packet. */
  private static final Duration STRAGGLERS = Duration.ofMillis(100);

  /** Ten minutes. Later frames of a transmission are not kept. */
  private static final int MAX_FRAMES = 30_000;

  final Mailbox<Reception> heard;

  private final Site site;
  private final String listeners;
  private final List<VoiceFrame> frames = new ArrayList<>();
  private final List<Long> arrivals = new ArrayList<>();
  private @Nullable McpttId talker;
  private @Nullable Runnable cancelEnding;
  private long endedAt;
  private boolean listening;

  Earpiece(Site site, String listeners) {
    this.site = site;
    this.listeners = listeners;
    this.heard = new Mailbox<>(listeners);
  }

  /** The floor has gone to this talker, whose first frames may be here already. */
  void begin(@Nullable McpttId next) {
    if (cancelEnding != null && !listening) {
      // They overtook an earlier Floor Idle too, which was not their end.
      cancelEnding.run();
      cancelEnding = null;
    } else if (cancelEnding != null) {
      file();
    } else if (talker != null && !talker.equals(next)) {
      endedAt = System.nanoTime();
      file();
    }
    talker = next;
    listening = true;
  }

  /** From {@link #begin} until the last packets have had their time. */
  boolean isListening() {
    return listening;
  }

  void add(VoiceFrame frame, long arrival) {
    if (frames.isEmpty()) {
      site.report(Kind.HEARING, "speech reaches " + listeners);
    }
    if (frames.size() < MAX_FRAMES) {
      frames.add(frame);
      arrivals.add(arrival);
    }
  }

  void end() {
    if (cancelEnding == null && (listening || !frames.isEmpty())) {
      endedAt = System.nanoTime();
      cancelEnding = site.schedule(STRAGGLERS, this::file);
    }
  }

  private void file() {
    if (cancelEnding != null) {
      cancelEnding.run();
      cancelEnding = null;
    }
    if (!frames.isEmpty()) {
      site.report(Kind.HEARD, listeners + " heard " + frames.size() + " frames from " + talker);
      heard.put(new Reception(talker, List.copyOf(frames), List.copyOf(arrivals), endedAt));
    }
    talker = null;
    listening = false;
    frames.clear();
    arrivals.clear();
  }
}
