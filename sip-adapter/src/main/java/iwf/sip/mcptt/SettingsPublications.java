package iwf.sip.mcptt;

import iwf.core.clients.Binding;
import iwf.core.clients.Binding.ServiceSettings;
import iwf.core.directory.AnswerMode;
import iwf.core.directory.ClientProfile;
import iwf.core.signalling.Refusal;
import iwf.schemas.PocSettings;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import iwf.sip.stack.Tokens;
import org.jspecify.annotations.Nullable;

/** PUBLISH of poc-settings, with a token or without (TS 24.379 7.3.3 to 7.3.5, RFC 3903 6). */
final class SettingsPublications {
  static final String EVENT = "poc-settings";
  private static final long USUAL_SECONDS = 3600;

  private final Endpoint endpoint;
  private final Clients clients;
  private final Authoriser authoriser;
  private final Registrar registrar;

  SettingsPublications(
      Endpoint endpoint, Clients clients, Authoriser authoriser, Registrar registrar) {
    this.endpoint = endpoint;
    this.clients = clients;
    this.authoriser = authoriser;
    this.registrar = registrar;
  }

  /** {@code sender} is null if the public user identity has no binding. */
  void receive(Hosts core, ServerTransaction transaction, @Nullable Client sender)
      throws Rejection {
    SipRequest publish = transaction.request();
    long seconds = publish.number("Expires").orElse(USUAL_SECONDS);
    // Logging off takes no token, which may have expired by then.
    if (seconds > 0 && Authoriser.isAskedBy(publish)) {
      String publicId =
          Cores.assertedIn(publish).stream()
              .findFirst()
              .orElseThrow(
                  () -> Refusals.ofCall(Refusal.AUTHORISATION_FAILED, "no_public_identity"));
      authoriser.authorise(
          core,
          transaction,
          publicId,
          Cores.originOf(publish),
          binding ->
              cache(
                  transaction,
                  binding.registration() != null
                      ? binding
                      : registrar.registrationOf(publicId).map(binding::with).orElse(binding),
                  seconds));
    } else if (sender == null) {
      checkTag(publish, null);
      throw Refusals.ofCall(Refusal.UNKNOWN_USER);
    } else if (!transaction.openWith(sender.peer.envelope)) {
      return;
    } else if (seconds > 0) {
      cache(transaction, sender.binding, seconds);
    } else {
      checkTag(publish, sender.binding.settings());
      clients.end(sender, "it has logged off");
      confirm(transaction, transaction.response(200), Tokens.next(), 0);
    }
  }

  private static void checkTag(SipRequest publish, @Nullable ServiceSettings known)
      throws Rejection {
    String tag = publish.header("SIP-If-Match").orElse(null);
    if (tag != null && (known == null || !known.tag().equals(tag))) {
      throw new Rejection(412, "unknown_entity_tag", "");
    }
  }

  /** Steps 7 to 13. A refresh has no body, and changes only the expiry and the tag. */
  private void cache(ServerTransaction transaction, Binding binding, long seconds)
      throws Rejection {
    SipRequest publish = transaction.request();
    ServiceSettings earlier = binding.settings();
    checkTag(publish, earlier);
    PocSettings given = Contents.of(publish).pocSettings().orElse(null);
    ClientProfile profiles =
        clients.settings.directory().clients().orElseThrow().of(binding.user());
    String tag = Tokens.next();
    long until = clients.settings.after(seconds);
    ServiceSettings next;
    if (given != null) {
      next =
          new ServiceSettings(tag, until, answerIn(given), profiles.active(given.profileIndex()));
    } else if (earlier != null && publish.header("SIP-If-Match").isPresent()) {
      next = new ServiceSettings(tag, until, earlier.answer(), earlier.profile());
    } else {
      throw Rejection.badBody("no poc-settings body");
    }
    Client client =
        clients.bind(
            binding.withSettings(next),
            () -> confirm(transaction, authoriser.ok(transaction, binding.user()), tag, seconds));
    // Not at every change of answer mode, or the user could never leave those groups.
    if (earlier == null || earlier.profile() != next.profile()) {
      clients.affiliations.addImplicitly(client, profiles.affiliationsOf(next.profile()));
    }
  }

  private static @Nullable AnswerMode answerIn(PocSettings settings) {
    if (settings.answerMode() == null) {
      return null;
    }
    return settings.answerMode() == PocSettings.AnswerMode.MANUAL
        ? AnswerMode.MANUAL
        : AnswerMode.AUTO;
  }

  private void confirm(ServerTransaction transaction, SipResponse ok, String tag, long seconds) {
    transaction.send(
        ok.add("SIP-ETag", tag)
            .add("Expires", Long.toString(seconds))
            .add("P-Asserted-Identity", endpoint.assertedIdentity()));
  }
}
