package iwf.security;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Carries keys in MIKEY-SAKKE I_MESSAGEs (RFC 6509, TS 33.180 annex E), with the key material of
 * our identities. Pairing takes many voice frames' time, so it is done on a thread of its own,
 * which completes each result. A result fails only with a {@link KeyException}.
 */
public interface Keyring {
  String MIME_TYPE = "application/mikey";

  /** It has no key material, so it fails whatever it is asked. */
  Keyring EMPTY =
      new Keyring() {
        @Override
        public boolean holds(String identity) {
          return false;
        }

        @Override
        public CompletionStage<byte[]> send(SharedKey key, String from, String to) {
          return none();
        }

        @Override
        public CompletionStage<Received> receive(byte[] message, @Nullable String from, String to) {
          return none();
        }

        private <T> CompletionStage<T> none() {
          return CompletableFuture.failedStage(
              new KeyException("the settings name no key material"));
        }
      };

  /** A key, and the URI of the identity whose signature came with it. */
  record Received(SharedKey key, String from) {}

  /** Whether we have private keys for this URI. */
  boolean holds(String identity);

  /** Signs as {@code from}, which is ours, and encrypts for {@code to}. */
  CompletionStage<byte[]> send(SharedKey key, String from, String to);

  /**
   * Verifies a message, and decrypts it as {@code to}, which is ours. It must be fresh, and is
   * accepted only once. A GMK from a file is for {@link KeyMaterial#groupKey}.
   *
   * @param from who must have signed it; null for whoever it names in clear
   */
  CompletionStage<Received> receive(byte[] message, @Nullable String from, String to);

  /**
   * The same for a private call, whose message may be from any of these and for any of those. One
   * from before our start is refused: it may have keyed a call already, whose nonces we would
   * repeat.
   */
  default CompletionStage<Received> receivePck(byte[] message, List<String> from, List<String> to) {
    return receive(message, from.get(0), to.get(0));
  }
}
