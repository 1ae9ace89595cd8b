package iwf.sip.mcptt;

import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.schemas.PocSettings;
import iwf.security.Keyring;
import iwf.security.Secret;
import iwf.security.SharedKey;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.Hop;
import iwf.sip.stack.Multipart;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One identity's REGISTER and its PUBLISH of settings, one of which carries its token (TS 24.379
 * 7.2.1, 7.2.2, 7.2.3). Every round sends both in full, so a refresh also mends whatever the far
 * end has lost. The 200 to a REGISTER is the SIP core's: only the PUBLISH shows what the MCPTT
 * server thinks.
 */
final class UeAuthorisation {
  private static final long REGISTER_SECONDS = 3600;
  private static final int MAX_MENDINGS = 3;
  private static final int MAX_WARNING = 200;

  /**
   * Why a round failed.
   *
   * @param reason a metric's label
   * @param retryAfter what the far end asked for, or zero
   */
  record Setback(String reason, String cause, Duration retryAfter) {
    static final String FORBIDDEN = "forbidden";

    Setback(String reason, String cause) {
      this(reason, cause, Duration.ZERO);
    }
  }

  interface Outcome {
    /** {@code forgotten}: the server no longer had our earlier settings. */
    void succeeded(Duration lifetime, boolean forgotten);

    void failed(Setback setback);
  }

  private final Endpoint endpoint;
  private final UeClient client;
  private final UeSettings.Account account;
  private final boolean byRegister;
  private @Nullable SipRequest lastRegister;
  private @Nullable String entityTag;
  private @Nullable Round round;
  private List<String> route = List.of();
  private long registerSeconds = REGISTER_SECONDS;
  private long publishSeconds = HeaderValue.MAX_NUMBER;
  private boolean registered;

  UeAuthorisation(Endpoint endpoint, UeClient client, boolean byRegister) {
    this.endpoint = endpoint;
    this.client = client;
    this.account = client.account;
    this.byRegister = byRegister;
  }

  /** What a request outside a dialog is routed by (RFC 3608, TS 24.229 5.1.2A.1.1). */
  List<String> route() {
    return route;
  }

  boolean isUnderWay() {
    return round != null;
  }

  void begin(Secret token, Outcome outcome) {
    round = new Round(token, outcome);
    round.start();
  }

  /** No outcome follows. */
  void cancel() {
    if (round != null && round.delivery != null) {
      // A REGISTER that is under way may yet succeed.
      registered = true;
      round.delivery.cancel();
    }
    round = null;
  }

  /** Removes the settings, which ends the binding (7.2.1A), and then the registration. */
  void logOff(Runnable done) {
    if (entityTag == null) {
      deregister(done);
    } else {
      new Delivery(endpoint, client.peer, hop -> publish(0), answer -> deregister(done)).start();
    }
  }

  private void deregister(Runnable done) {
    if (registered) {
      new Delivery(endpoint, client.peer, hop -> register(hop, 0), answer -> done.run()).start();
    } else {
      done.run();
    }
  }

  private SipRequest register(Hop hop, long seconds) {
    String user = account.publicIdentity().toString();
    String instance = ";+sip.instance=\"<" + client.clientId + ">\"";
    SipRequest register =
        SipRequest.of("REGISTER", "sip:" + account.publicIdentity().domain(), user, user)
            .add("Contact", endpoint.contact(client.peer, endpoint.localFor(hop)) + instance)
            .add("Expires", Long.toString(seconds))
            .add("Allow", Headers.ALLOW)
            .add("Supported", "path");
    lastRegister = lastRegister == null ? register : register.following(lastRegister);
    return register;
  }

  private SipRequest publish(long seconds) {
    SipRequest publish =
        endpoint
            .serviceRequest("PUBLISH", client.peer.settings().participating())
            .add("Event", "poc-settings")
            .add("Expires", Long.toString(seconds));
    return entityTag == null ? publish : publish.add("SIP-If-Match", entityTag);
  }

  private BodyPart settings() {
    PocSettings.AnswerMode mode =
        account.manualAnswer() ? PocSettings.AnswerMode.MANUAL : PocSettings.AnswerMode.AUTOMATIC;
    return new BodyPart(
        PocSettings.MIME_TYPE,
        new PocSettings(client.clientId, mode, account.profileIndex()).toBytes());
  }

  /** Our Contact's own expiry outranks the header (RFC 3261 10.2.4). */
  private long grantedBy(SipResponse ok) {
    return ok.list("Contact").stream()
        .filter(contact -> contact.contains(client.contactUser + "@"))
        .flatMap(contact -> HeaderValue.parse(contact).parameter("expires").stream())
        .flatMapToLong(text -> HeaderValue.number(text).stream())
        .max()
        .orElse(ok.number("Expires").orElse(registerSeconds));
  }

  private static List<String> routeBy(Hop core, SipResponse ok) {
    List<String> route = new ArrayList<>(ok.list("Service-Route"));
    if (!route.isEmpty()) {
      route.add(0, "<sip:" + core.hostPort() + core.transport().uriParameter() + ";lr>");
    }
    return route;
  }

  /** From the token to the answer to the PUBLISH. */
  private final class Round {
    private final Secret token;
    private final Outcome outcome;
    private final List<BodyPart> proof = new ArrayList<>();
    private @Nullable Delivery delivery;
    private @Nullable Hop hop;
    private int mendings;
    private boolean forgotten;

    Round(Secret token, Outcome outcome) {
      this.token = token;
      this.outcome = outcome;
    }

    void start() {
      McpttInfo.Builder info = McpttInfo.builder().set(InfoKey.ACCESS_TOKEN, token.reveal());
      if (client.isFronted()) {
        info.set(InfoKey.GATEWAY_USAGE, true);
      }
      proof.add(Contents.part(info.build()));
      SharedKey csk = client.peer.safeguards.key();
      if (csk == null) {
        sendRegister();
        return;
      }
      // The key stays, but its message has a time stamp, and so is made anew.
      var unused =
          endpoint
              .settings
              .keyring()
              .send(csk, account.mcpttId().toString(), client.peer.settings().participating())
              .whenComplete((mikey, why) -> endpoint.loop.execute(() -> keyed(mikey, why)));
    }

    private void keyed(byte[] mikey, @Nullable Throwable failure) {
      if (!equals(round)) {
        return;
      }
      if (failure == null) {
        proof.add(new BodyPart(Keyring.MIME_TYPE, mikey));
        sendRegister();
      } else {
        fail(new Setback("no_key", "its CSK cannot be sent: " + UeTokens.causeOf(failure)));
      }
    }

    private void sendRegister() {
      deliver(
          "REGISTER",
          to -> {
            hop = to;
            SipRequest register = register(to, registerSeconds);
            register.setParts(byRegister ? proof : List.of());
            return register;
          },
          ok -> {
            registered = true;
            route = routeBy(Objects.requireNonNull(hop), ok);
            sendPublish(grantedBy(ok));
          });
    }

    private void sendPublish(long registeredFor) {
      McpttInfo naming =
          McpttInfo.builder().set(InfoKey.REQUEST_URI, account.mcpttId().toString()).build();
      List<BodyPart> parts = new ArrayList<>(byRegister ? List.of(Contents.part(naming)) : proof);
      parts.add(1, settings());
      deliver(
          "PUBLISH",
          to -> publish(publishSeconds).body(Multipart.join(parts)),
          ok -> {
            entityTag = ok.header("SIP-ETag").orElse(null);
            long seconds = Math.min(registeredFor, ok.number("Expires").orElse(publishSeconds));
            if (seconds == 0) {
              fail(new Setback("refused", "it was accepted for 0 seconds"));
            } else {
              round = null;
              outcome.succeeded(Duration.ofSeconds(seconds), forgotten);
            }
          });
    }

    private void deliver(String method, Delivery.Request request, Consumer<SipResponse> accepted) {
      Delivery.Request mending =
          new Delivery.Request() {
            @Override
            public SipRequest makeFor(Hop to) {
              return request.makeFor(to);
            }

            @Override
            public boolean isMendedAfter(SipResponse response) {
              return !hasKey() && mend(response);
            }
          };
      delivery =
          new Delivery(
              endpoint,
              client.peer,
              mending,
              answer -> {
                if (answer.isEmpty()) {
                  fail(new Setback("unreachable", "its " + method + " got no answer, or 503"));
                } else if (answer.get().isSuccess()) {
                  accepted.accept(answer.get());
                } else if (hasKey() && mend(answer.get())) {
                  // The server may have read the MIKEY message, and would take a copy for a replay.
                  proof.clear();
                  start();
                } else {
                  fail(setbackIn(answer.get()));
                }
              });
      delivery.start();
    }

    private boolean hasKey() {
      return client.peer.safeguards.key() != null;
    }

    /** RFC 3261 10.2.8, RFC 3903 5. */
    private boolean mend(SipResponse response) {
      long least = response.number("Min-Expires").orElse(0);
      if (response.status() == 412 && entityTag != null) {
        entityTag = null;
        forgotten = true;
      } else if (response.status() != 423 || least == 0) {
        return false;
      } else if (response.method().equals("REGISTER")) {
        registerSeconds = least;
      } else {
        publishSeconds = least;
      }
      return ++mendings <= MAX_MENDINGS;
    }

    private Setback setbackIn(SipResponse refusal) {
      int status = refusal.status();
      String cause = "its " + refusal.method() + " got " + status;
      if (status == 401 || status == 407) {
        String hint =
            account.password() == null
                ? "the settings give no password"
                : "the username or password is wrong, or the digest is not MD5 or SHA-256";
        return new Setback("credentials", cause + ": " + hint);
      }
      String warning =
          String.join(", ", refusal.list("Warning"))
              .replace(token.reveal(), token.toString())
              .replaceAll("\\p{Cntrl}", " ");
      long wait =
          HeaderValue.number(refusal.header("Retry-After").orElse("").replaceFirst("\\D.*", ""))
              .orElse(0);
      return new Setback(
          status == 403 ? Setback.FORBIDDEN : "refused",
          (cause + " " + warning.substring(0, Math.min(warning.length(), MAX_WARNING))).strip(),
          Duration.ofSeconds(wait));
    }

    private void fail(Setback setback) {
      round = null;
      outcome.failed(setback);
    }
  }
}
