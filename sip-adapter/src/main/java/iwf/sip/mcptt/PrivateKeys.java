package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.PrivateInvitation;
import iwf.security.MediaPolicy;
import iwf.security.SharedKey;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A private call's PCK, which the caller sends in its SDP offer (TS 33.180 7.2, RFC 4567). Where we
 * hold no keys for our user, the gateway's own identity stands in, as a security gateway (annex L).
 */
final class PrivateKeys {
  static final String ATTRIBUTE = "a=key-mgmt:mikey";

  /** The PCKs that are remembered as spent. */
  static final int MAX_SPENT = 100_000;

  /** Where a MIKEY header has its CSB-ID, which is the PCK-ID (RFC 3830 6.1). */
  private static final int CSB_ID_AT = 4;

  /** Told on signalling's thread. */
  interface Outcome {
    /** The line is for our offer; there is none in an answer. */
    void keyed(MediaPolicy.Private key, @Nullable String line);

    void unkeyed(Rejection why);
  }

  private final Endpoint endpoint;
  private final Map<SharedKey, Boolean> spent = new Recent<>(MAX_SPENT);

  PrivateKeys(Endpoint endpoint) {
    this.endpoint = endpoint;
  }

  void send(Peer peer, McpttId caller, McpttId callee, Indicators indicators, Outcome outcome) {
    SharedKey pck = SharedKey.random(SharedKey.Purpose.PCK);
    var unused =
        endpoint
            .settings
            .keyring()
            .send(pck, standingFor(peer, caller).get(0), callee.toString())
            .whenComplete(
                (message, failure) ->
                    endpoint.loop.execute(
                        () -> {
                          if (failure != null) {
                            outcome.unkeyed(
                                failure(peer, indicators, "from " + caller, causeOf(failure)));
                          } else {
                            spent.put(pck, true);
                            String line =
                                ATTRIBUTE + " " + Base64.getEncoder().encodeToString(message);
                            outcome.keyed(new MediaPolicy.Private(pck, true), line);
                          }
                        }));
  }

  void receive(Peer peer, PrivateInvitation call, PeerDescription offer, Outcome outcome) {
    Consumer<String> fail =
        cause -> outcome.unkeyed(failure(peer, call.indicators(), "from " + call.caller(), cause));
    byte[] message = messageIn(offer).orElse(null);
    if (message == null) {
      fail.accept("its offer has no " + ATTRIBUTE + " in base64");
      return;
    }
    List<McpttId> callees = Objects.requireNonNullElse(call.callees(), List.of());
    List<String> from = List.of(call.caller().toString(), peer.settings().controlling());
    List<String> to =
        standingFor(peer, callees.size() == 1 ? callees.get(0) : endpoint.settings.identity());
    var unused =
        endpoint
            .settings
            .keyring()
            .receivePck(message, from, to)
            .whenComplete(
                (received, failure) ->
                    endpoint.loop.execute(
                        () -> {
                          if (failure != null) {
                            fail.accept(causeOf(failure));
                          } else if (!received.key().is(SharedKey.Purpose.PCK)) {
                            fail.accept(received.key() + " is not a PCK");
                          } else if (spent.put(received.key(), true) != null) {
                            fail.accept(received.key() + " has served another call");
                          } else {
                            outcome.keyed(new MediaPolicy.Private(received.key(), false), null);
                          }
                        }));
  }

  /** Who may hold keys for a user of ours, the user first. */
  private List<String> standingFor(Peer peer, McpttId user) {
    UnaryOperator<McpttId> wireName = peer.safeguards.wireName();
    String gateway = wireName.apply(endpoint.settings.identity()).toString();
    List<String> held =
        Stream.of(wireName.apply(user).toString(), gateway)
            .distinct()
            .filter(endpoint.settings.keyring()::holds)
            .toList();
    return held.isEmpty() ? List.of(gateway) : held;
  }

  /** A later offer may repeat the key, or leave it out. It may not bring another. */
  static void checkUnchanged(@Nullable PeerDescription offer, @Nullable MediaPolicy policy)
      throws Rejection {
    if (offer != null && policy != null && policy.speech() instanceof MediaPolicy.Private key) {
      ByteBuffer message = messageIn(offer).map(ByteBuffer::wrap).orElse(null);
      if (message != null
          && (message.limit() < CSB_ID_AT + Integer.BYTES
              || message.getInt(CSB_ID_AT) != key.pck().id())) {
        throw refusal();
      }
    }
  }

  private static Optional<byte[]> messageIn(PeerDescription offer) {
    try {
      return offer.speech().value(ATTRIBUTE).map(Base64.getDecoder()::decode);
    } catch (IllegalArgumentException notBase64) {
      return Optional.empty();
    }
  }

  private static Rejection failure(Peer peer, Indicators indicators, String call, String cause) {
    return MediaPolicies.missing(peer, indicators, call, cause, refusal());
  }

  private static Rejection refusal() {
    return new Rejection(
        488, "bad_private_key", "136 authentication of the MIKEY-SAKKE I_MESSAGE failed");
  }

  private static String causeOf(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    return String.valueOf(cause.getMessage());
  }
}
