package iwf.sip.mcptt;

import iwf.core.time.Waits;
import iwf.security.Secret;
import iwf.sip.stack.Loop;
import iwf.sip.stack.Loop.Timer;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Keeps one identity's access token fresh. While its source fails, the last token stands. */
final class UeTokens {
  interface Listener {
    /** There is a new token, or {@link #renew} has run its course. */
    void tokenReady();

    void tokenFailed(String cause);
  }

  private final Loop loop;
  private final TokenSource source;
  private final Listener listener;
  private final Waits waits = new Waits(Duration.ofMinutes(1), new SplittableRandom());
  private @Nullable Secret current;
  private Timer timer = Timer.NONE;
  private boolean started;
  private boolean fetching;
  private boolean awaited;
  private boolean stopped;

  UeTokens(Loop loop, TokenSource source, Listener listener) {
    this.loop = loop;
    this.source = source;
    this.listener = listener;
  }

  /** Empty until the first has come. The first call sends for it. */
  Optional<Secret> current() {
    if (!started) {
      started = true;
      fetch();
    }
    return Optional.ofNullable(current);
  }

  /** The server has refused the token. */
  void renew() {
    awaited = true;
    fetch();
  }

  void stop() {
    stopped = true;
    timer.cancel();
  }

  private void fetch() {
    timer.cancel();
    if (!fetching) {
      fetching = true;
      var unused =
          source.fetch().whenComplete((token, why) -> loop.execute(() -> fetched(token, why)));
    }
  }

  private void fetched(TokenSource.Token token, @Nullable Throwable failure) {
    if (stopped) {
      return;
    }
    boolean ready = awaited;
    fetching = false;
    awaited = false;
    timer = loop.schedule(failure == null ? token.askAgainIn() : waits.next(), this::fetch);
    if (failure == null) {
      waits.reset();
      ready |= !token.text().equals(current);
      current = token.text();
    } else {
      listener.tokenFailed(causeOf(failure));
    }
    if (ready) {
      listener.tokenReady();
    }
  }

  static String causeOf(Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : null;
    return String.valueOf(Objects.requireNonNullElse(cause, failure).getMessage());
  }
}
