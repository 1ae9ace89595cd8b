package iwf.sip.mcptt;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Lets only a few PUBLISHes be under way to one peer. Thousands at once would time out in its
 * queue, or in ours, and their repeats would then keep the queue full.
 */
final class Publishing {
  static final int WINDOW = 64;

  private final Set<Publication> waiting = new LinkedHashSet<>();
  private final Set<Publication> underWay = new HashSet<>();
  private boolean starting;

  /** Starts it in its turn. */
  void add(Publication publication) {
    waiting.add(publication);
    takeTurns();
  }

  /** It has had its outcome, or has been cancelled. */
  void remove(Publication publication) {
    waiting.remove(publication);
    underWay.remove(publication);
    takeTurns();
  }

  /** Starts no more of those that wait. */
  void clear() {
    waiting.clear();
  }

  private void takeTurns() {
    // One that fails at once comes back here.
    if (starting) {
      return;
    }
    starting = true;
    try {
      while (underWay.size() < WINDOW && !waiting.isEmpty()) {
        Publication next = waiting.iterator().next();
        waiting.remove(next);
        underWay.add(next);
        next.start();
      }
    } finally {
      starting = false;
    }
  }
}
