package iwf.lmr.p25;

import iwf.lmr.p25.wire.Party;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;

/** Deregisters parties, a few at once. There is no time to pace them by the clock. */
final class Farewells {
  private static final int WINDOW = 64;

  private final Home home;
  private final Queue<Party> leaving = new ArrayDeque<>();

  Farewells(Home home) {
    this.home = home;
  }

  /** The result is complete when the home has answered for each. */
  CompletableFuture<Void> send(List<Party> parties) {
    leaving.addAll(parties);
    var lanes = new CompletableFuture<?>[WINDOW];
    for (int i = 0; i < lanes.length; i++) {
      var done = new CompletableFuture<Void>();
      lanes[i] = done;
      sendNext(done);
    }
    return CompletableFuture.allOf(lanes);
  }

  /** Sends no more. Returns how many are left to expire. */
  int abandon() {
    int left = leaving.size();
    leaving.clear();
    return left;
  }

  private void sendNext(CompletableFuture<Void> done) {
    Party party = leaving.poll();
    if (party == null) {
      done.complete(null);
    } else {
      home.signalling().register(party, Duration.ZERO, answer -> sendNext(done));
    }
  }
}
