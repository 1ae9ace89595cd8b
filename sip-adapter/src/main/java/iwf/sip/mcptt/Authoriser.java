package iwf.sip.mcptt;

import iwf.core.clients.Binding;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.security.Keyring;
import iwf.security.LinkPolicy;
import iwf.security.SharedKey;
import iwf.security.TokenException;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What REGISTER and PUBLISH share: the client's key, its token and its limits (7.3.1A to 7.3.3).
 */
final class Authoriser {
  private static final Logger LOG = LoggerFactory.getLogger(Authoriser.class);
  private static final int MAX_WAITING = 1_000;
  private static final int MAX_CLIENT_ID = 255;

  /** The request's own part, once the client may be bound. Its bodies are in clear by then. */
  interface Completion {
    /** {@code binding} has whatever a binding that it renews had. */
    void complete(Binding binding) throws Rejection;
  }

  private interface Step {
    void run() throws Rejection;
  }

  private final Endpoint endpoint;
  private final Clients clients;

  /** Checking a token may read the JWK set from disk. */
  private final ThreadPoolExecutor tokens =
      new ThreadPoolExecutor(
          1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_WAITING), Authoriser::thread);

  Authoriser(Endpoint endpoint, Clients clients) {
    this.endpoint = endpoint;
    this.clients = clients;
  }

  private static Thread thread(Runnable work) {
    Thread thread = new Thread(work, "tokens");
    thread.setDaemon(true);
    return thread;
  }

  void close() {
    tokens.shutdownNow();
  }

  static boolean isAskedBy(SipRequest request) throws Rejection {
    McpttInfo info = Contents.of(request).info();
    return info.get(InfoKey.ACCESS_TOKEN).isPresent() || info.isEncrypted(InfoKey.ACCESS_TOKEN);
  }

  /** The transaction's request has the client's own bodies. */
  void authorise(
      Hosts core, ServerTransaction transaction, String publicId, String origin, Completion then)
      throws Rejection {
    new Attempt(core, transaction, publicId, origin, then).findKey();
  }

  /** The 200, with 7.3.2 step 6 and 7.3.3 step 9. */
  SipResponse ok(ServerTransaction transaction, McpttId user) {
    SipResponse ok = transaction.response(200);
    return clients.of(user).size() < 2
        ? ok
        : ok.body(Contents.part(McpttInfo.builder().set(InfoKey.MULTIPLE_DEVICES, true).build()));
  }

  private final class Attempt {
    private final Hosts core;
    private final ServerTransaction transaction;
    private final String publicId;
    private final String origin;
    private final Completion then;
    private @Nullable ClientKey key;
    private @Nullable McpttId keyOwner;

    Attempt(
        Hosts core,
        ServerTransaction transaction,
        String publicId,
        String origin,
        Completion then) {
      this.core = core;
      this.transaction = transaction;
      this.publicId = publicId;
      this.origin = origin;
      this.then = then;
    }

    void findKey() throws Rejection {
      BodyPart mikey = Contents.of(transaction.request()).part(Keyring.MIME_TYPE).orElse(null);
      String hash = mikey == null ? "" : ClientKey.hash(mikey);
      String body = transaction.request().bodyText();
      for (Client earlier : clients.at(publicId)) {
        ClientKey known = ClientKey.of(earlier.binding).orElse(null);
        if (known != null
            && (mikey == null ? body.contains(known.name()) : known.message().equals(hash))) {
          open(known, earlier.user());
          return;
        }
      }
      if (mikey == null) {
        open(null, null);
        return;
      }
      var unused =
          endpoint
              .settings
              .keyring()
              .receive(mikey.content(), null, endpoint.settings.identity().toString())
              .whenComplete((received, failure) -> resume(() -> keyed(received, failure, hash)));
    }

    private void keyed(
        Keyring.@Nullable Received received, @Nullable Throwable failure, String hash)
        throws Rejection {
      McpttId owner = received == null ? null : McpttId.parse(received.from()).orElse(null);
      if (received == null || owner == null || !received.key().is(SharedKey.Purpose.CSK)) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        throw refusal(
            Contents.encrypted(),
            "its CSK is unusable: "
                + (cause == null ? "it is another kind of key" : cause.getMessage()));
      }
      open(new ClientKey(received.key(), hash), owner);
    }

    private void open(@Nullable ClientKey csk, @Nullable McpttId owner) throws Rejection {
      key = csk;
      keyOwner = owner;
      LinkPolicy policy = core.settings().policy();
      if (csk != null && owner != null) {
        Safeguards safeguards = Safeguards.ofClient(policy, csk.key(), owner, id -> id);
        if (!transaction.openWith(new Peer(endpoint, core, Layer.NONE, safeguards).envelope)) {
          return;
        }
      } else if (policy.needsLinkKey()) {
        throw refusal(Contents.encrypted(), "it sent no CSK");
      }
      McpttInfo info = Contents.of(transaction.request()).info();
      if (info.isEncrypted()) {
        throw refusal(Contents.encrypted(), "we have no key for its request");
      }
      String token = info.get(InfoKey.ACCESS_TOKEN).orElse("");
      try {
        tokens.execute(() -> verify(token, info));
      } catch (RejectedExecutionException full) {
        throw Refusals.ofCall(Refusal.NO_RESOURCES);
      }
    }

    private void verify(String token, McpttInfo info) {
      try {
        String user = clients.settings.tokens().userOf(token, clients.settings.clock().instant());
        resume(() -> check(user, info));
      } catch (TokenException e) {
        String reason = "token_" + e.fault().name().toLowerCase(Locale.ROOT);
        resume(
            () -> {
              throw failed(reason, "its token is refused: " + e.getMessage());
            });
      }
    }

    private void check(String named, McpttInfo info) throws Rejection {
      McpttId user =
          McpttId.parse(named)
              .orElseThrow(() -> failed("token_no_user", "its token's mcptt_id is no MCPTT ID"));
      String clientId =
          info.get(InfoKey.CLIENT_ID)
              .filter(id -> id.matches("[!-~]{1," + MAX_CLIENT_ID + "}"))
              .orElseThrow(() -> failed("no_client_id", "it has no usable <mcptt-client-id>"));
      if (keyOwner != null && !keyOwner.equals(user)) {
        throw failed(
            "key_of_another", "its token is " + user + "'s, and its CSK " + keyOwner + "'s");
      }
      Binding.Access access =
          new Binding.Access(
              publicId, core.settings().name(), origin, info.is(InfoKey.GATEWAY_USAGE));
      String csk = key == null ? "" : key.write();
      Binding wanted =
          clients
              .find(user, clientId)
              .map(earlier -> earlier.binding.renewed(access, csk))
              .orElse(new Binding(user, clientId, access, false, null, null, Set.of(), csk));
      Refusal refusal = clients.check(wanted);
      if (refusal != null) {
        throw refusal(Refusals.ofCall(refusal), user + " " + whyNot(refusal));
      }
      then.complete(wanted);
    }

    private String whyNot(Refusal refusal) {
      return switch (refusal) {
        case TOO_MANY_AUTHORISATIONS -> "has as many clients as are allowed";
        case NO_GATEWAY_UE -> "is behind a gateway UE, and none is authorised at " + origin;
        case NO_RESOURCES -> "would be one client too many for the gateway";
        default -> "is a radio, a group, an alias or the gateway itself";
      };
    }

    private Rejection failed(String reason, String cause) {
      return refusal(Refusals.ofCall(Refusal.AUTHORISATION_FAILED, reason), cause);
    }

    /** The client learns only that it failed. The operator learns why. */
    private Rejection refusal(Rejection rejection, String cause) {
      LOG.warn("Did not authorise {}: {}", publicId, cause);
      return rejection;
    }

    private void resume(Step step) {
      endpoint.loop.execute(
          () -> {
            try {
              if (!transaction.isAnswered()) {
                step.run();
              }
            } catch (Rejection rejection) {
              endpoint.reject(transaction, rejection);
            }
          });
    }
  }
}
