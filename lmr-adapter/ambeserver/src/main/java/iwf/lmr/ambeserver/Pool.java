package iwf.lmr.ambeserver;

import iwf.lmr.ambeserver.Packets.Answer;
import iwf.lmr.api.Vocoder;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The chips' channels. A chip keeps state, so it encodes one transmission and decodes one. */
final class Pool {
  /** One direction of one chip, named by the answers that it gives. */
  private record Channel(Chip chip, Answer kind) {}

  private final List<Chip> chips;
  private final Duration wait;
  private final Set<Channel> lent = new HashSet<>();

  Pool(List<InetSocketAddress> servers, Duration timeout, Duration wait) {
    this.wait = wait;
    this.chips = servers.stream().map(server -> new Chip(server, timeout, this::changed)).toList();
  }

  void start() {
    chips.forEach(Chip::start);
  }

  void stop() {
    chips.forEach(Chip::stop);
  }

  /** It takes a channel with its first frame. */
  Lease lease(Answer kind) {
    return new Lease(kind);
  }

  /** Waits a while for one. Nothing is lost by that: the gateway records the speech. */
  private synchronized Channel take(Answer kind) throws InterruptedException {
    long deadline = System.nanoTime() + wait.toNanos();
    while (true) {
      // An idle chip comes first: it has its serial line to itself.
      Optional<Channel> free =
          chips.stream()
              .filter(Chip::isReady)
              .map(chip -> new Channel(chip, kind))
              .filter(channel -> !lent.contains(channel))
              .min(Comparator.comparingLong(channel -> users(channel.chip)));
      if (free.isPresent()) {
        lent.add(free.get());
        return free.get();
      }
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        long ready = chips.stream().filter(Chip::isReady).count();
        throw new Vocoder.UnavailableException(
            ready == 0
                ? "no AMBEserver answers"
                : "every AMBEserver is busy (" + ready + " of " + chips.size() + " answer)");
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  private synchronized long users(Chip chip) {
    return lent.stream().filter(channel -> channel.chip == chip).count();
  }

  private synchronized void giveBack(Channel channel) {
    lent.remove(channel);
    notifyAll();
  }

  private synchronized void changed() {
    notifyAll();
  }

  /**
   * One transmission's channel. If its chip fails, it goes on with another, from the same frame.
   */
  final class Lease implements AutoCloseable {
    private final Answer kind;
    private @Nullable Channel channel;

    private Lease(Answer kind) {
      this.kind = kind;
    }

    byte[] ask(byte[] request) {
      try {
        for (int failures = 0; failures <= chips.size(); failures++) {
          Optional<byte[]> answer =
              channel == null ? begin(request) : channel.chip.ask(request, kind);
          if (answer.isPresent()) {
            return answer.get();
          }
          close();
        }
        throw new Vocoder.UnavailableException("no AMBEserver codes speech");
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new Vocoder.UnavailableException("the wait for an AMBEserver was interrupted");
      }
    }

    /** A server that has restarted unnoticed is at its default rate, and would code noise. */
    private Optional<byte[]> begin(byte[] request) throws InterruptedException {
      channel = take(kind);
      Chip chip = channel.chip;
      boolean rateSet = users(chip) > 1 || chip.ask(Packets.dmrRate(), Answer.RATE_SET).isPresent();
      return rateSet ? chip.ask(request, kind) : Optional.empty();
    }

    @Override
    public void close() {
      if (channel != null) {
        giveBack(channel);
        channel = null;
      }
    }
  }
}
