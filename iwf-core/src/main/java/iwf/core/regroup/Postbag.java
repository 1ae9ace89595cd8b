package iwf.core.regroup;

import iwf.core.directory.McpttId;
import iwf.core.regroup.RegroupSignalling.Notice;
import iwf.core.signalling.Refusal;
import iwf.core.time.Retry;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Notices on their way. Each addressee has one at a time about each regroup, so that a repeated
 * creation cannot overtake the removal; a later notice replaces one that has yet to arrive.
 */
final class Postbag {
  /** For members. The regroups bound those for other systems' functions. */
  static final int MAX_WAITING = 20_000;

  static final int UNTIL_DELIVERED = Integer.MAX_VALUE;

  private record Address(McpttId regroup, String domain, @Nullable McpttId member) {}

  private record Letter(Notice notice, int attempts, Consumer<Optional<Refusal>> outcome) {}

  private final RegroupContext context;
  private final Map<Address, Round> rounds = new HashMap<>();

  Postbag(RegroupContext context) {
    this.context = context;
  }

  /** {@code outcome} is told later, unless the notice is replaced or dropped. */
  void send(Notice notice, int attempts, Consumer<Optional<Refusal>> outcome) {
    Address address = new Address(notice.regroup().id(), notice.domain(), notice.member());
    Letter letter = new Letter(notice, attempts, outcome);
    Round round = rounds.get(address);
    if (round != null) {
      round.replace(letter);
    } else if (notice.member() != null && rounds.size() >= MAX_WAITING) {
      context.drops().accept("too-many-notices");
    } else {
      round = new Round(address, letter);
      rounds.put(address, round);
      round.attempt();
    }
  }

  /** Gives up on telling a system's function. */
  void forget(McpttId regroup, String domain) {
    Round round = rounds.remove(new Address(regroup, domain, null));
    if (round != null) {
      round.retry.reset();
    }
  }

  private final class Round {
    private final Address address;
    private final Retry retry = new Retry(context.agenda(), context.random(), this::attempt);
    private Letter letter;
    private int attempts;
    private boolean inFlight;

    Round(Address address, Letter letter) {
      this.address = address;
      this.letter = letter;
    }

    void replace(Letter later) {
      letter = later;
      attempts = 0;
      retry.reset();
      if (!inFlight) {
        attempt();
      }
    }

    void attempt() {
      inFlight = true;
      attempts++;
      context.signalling().send(letter.notice(), this::answered);
    }

    private void answered(Optional<Refusal> refusal) {
      inFlight = false;
      if (!equals(rounds.get(address))) {
        return;
      }
      if (attempts == 0) {
        attempt(); // The answer was to one that has been replaced.
      } else if (refusal.filter(Refusal::isPassing).isPresent() && attempts < letter.attempts()) {
        retry.later();
      } else {
        rounds.remove(address);
        letter.outcome().accept(refusal);
      }
    }
  }
}
