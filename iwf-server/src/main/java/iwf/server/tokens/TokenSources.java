package iwf.server.tokens;

import iwf.config.GatewayUe;
import iwf.security.Secret;
import iwf.security.SmallFile;
import iwf.sip.mcptt.TokenSource;
import java.io.IOException;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Makes each account's source of access tokens. All their files are handled on one thread. */
public final class TokenSources {
  /** Asking beats watching: it also sees a file that is renamed into place, or linked anew. */
  private static final Duration FILE_POLL = Duration.ofSeconds(1);

  /** It has to fit a SIP message, encrypted, beside a key. */
  private static final int MAX_TOKEN = 16_384;

  private final Path state;

  /** Each account has one task here at most. */
  private final Executor disk =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(task, "tokens");
            thread.setDaemon(true);
            return thread;
          });

  private @Nullable HttpClient http;

  public TokenSources(Path state) {
    this.state = state;
  }

  public TokenSource of(GatewayUe.Account account) {
    if (account.tokens() instanceof GatewayUe.RefreshToken refresh) {
      if (http == null) {
        http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
      }
      RefreshTokenFile saved = new RefreshTokenFile(state, account.mcpttId(), refresh.token());
      return new TokenEndpoint(http, disk, refresh.oauth(), saved);
    }
    Path file = ((GatewayUe.TokenFile) account.tokens()).path();
    return () -> CompletableFuture.supplyAsync(() -> read(file), disk);
  }

  private static TokenSource.Token read(Path file) {
    try {
      String text = SmallFile.text(file);
      if (!isToken(text)) {
        throw new IOException(text.isEmpty() ? "is empty" : "holds more than one token");
      }
      return new TokenSource.Token(new Secret(text), FILE_POLL);
    } catch (IOException e) {
      throw failure("the file " + file + " " + e.getMessage());
    }
  }

  static boolean isToken(String text) {
    return !text.isEmpty()
        && text.length() <= MAX_TOKEN
        && text.chars().allMatch(c -> c > ' ' && c <= '~');
  }

  static CompletionException failure(String cause) {
    return new CompletionException(new IOException(cause));
  }
}
