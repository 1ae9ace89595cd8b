package iwf.sip.mcptt;

import iwf.core.alert.AlertMessage;
import iwf.core.alert.AlertMessage.Notification;
import iwf.core.alert.AlertMessage.Request;
import iwf.core.alert.AlertSwitchboard;
import iwf.core.alert.Answer;
import iwf.core.alert.Answer.Verdict;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.SipResponse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The MESSAGEs of emergency alerts, to the core and from it. The core paces and repeats them. */
final class AlertMessages {
  private static final int MAX_IN_FLIGHT = 20_000;
  private static final int MAX_FORMS = 16;
  private static final McpttId BLANK = McpttId.of("sip:addressee@blank.invalid");

  /** Beside any 5xx, these say that it may work later. */
  private static final Set<Integer> PASSING = Set.of(408, 429, 480, 486, 487, 491, 600);

  /** A notification with its addressee left blank, so that its XML is written once for all. */
  private record Form(String before, String after, List<BodyPart> otherParts) {
    static Form of(List<BodyPart> parts) {
      String info = parts.get(0).text();
      // The addressee comes before any text of a user's.
      int at = info.indexOf(BLANK.toString());
      return new Form(
          info.substring(0, at),
          info.substring(at + BLANK.toString().length()),
          parts.subList(1, parts.size()));
    }

    List<BodyPart> to(McpttId user) {
      List<BodyPart> parts = new ArrayList<>(2);
      parts.add(
          BodyPart.text(McpttInfo.MIME_TYPE, before + AlertBodies.escape(user.toString()) + after));
      parts.addAll(otherParts);
      return parts;
    }
  }

  private final Endpoint endpoint;
  private final Peers peers;
  private final Outbox outbox;
  private final Map<Notification, Form> forms = new HashMap<>();
  private @Nullable AlertSwitchboard switchboard;

  AlertMessages(Endpoint endpoint, Peers peers) {
    this.endpoint = endpoint;
    this.peers = peers;
    this.outbox = new Outbox(endpoint, peers, MAX_IN_FLIGHT);
  }

  void connect(AlertSwitchboard switchboard) {
    this.switchboard = switchboard;
  }

  void receive(IncomingMessage incoming) throws Rejection {
    if (switchboard == null) {
      throw incoming.kind.unsupported();
    }
    AlertMessage message = AlertBodies.read(incoming);
    boolean adHoc = message instanceof Request request && request.news().particulars().isAdHoc();
    if (message instanceof Request request && (adHoc || isForUs(request))) {
      Headers.checkIcsi(incoming.transaction.request());
    }
    switchboard.received(
        message,
        new AlertSwitchboard.Reply() {
          @Override
          public void accept() {
            incoming.accept();
          }

          @Override
          public void refuse(Refusal refusal, Indicators standing) {
            endpoint.loop.execute(() -> reject(incoming, refusal, standing, adHoc));
          }
        });
  }

  private boolean isForUs(Request request) {
    return request.addressee() != null && endpoint.isOurs(request.addressee());
  }

  private void reject(IncomingMessage incoming, Refusal why, Indicators standing, boolean adHoc) {
    Rejection rejection = Refusals.ofCall(why);
    endpoint.reject(
        incoming.transaction,
        standing.isEmpty() ? rejection : rejection.with(AlertBodies.standing(standing, adHoc)));
  }

  void send(AlertMessage message, Consumer<Answer> answer) {

    McpttId user = message instanceof Request ? null : message.addressee();
    if (user == null || !peers.clients().serves(user)) {
      sendToServer(message, answer);
    } else if (!outbox.toClients(
        user, peer -> bodiesOf(message, peer), response -> answer.accept(judge(response)))) {
      answer.accept(
          Answer.failed(
              outbox.isFull() ? "too many MESSAGEs are unanswered" : "the user has no client"));
    }
  }

  private void sendToServer(AlertMessage message, Consumer<Answer> answer) {
    Answer obstacle = peers.ues.obstacleTo(message).orElse(null);
    Peer peer = peerFor(message);
    if (obstacle != null) {
      answer.accept(obstacle);
    } else if (peer == null) {
      endpoint.meters.dropped("no_route");
      answer.accept(new Answer(Verdict.REFUSED, "no MCPTT system in the settings has its domain"));
    } else if (outbox.isFull()) {
      endpoint.meters.dropped("too_many_messages");
      answer.accept(Answer.failed("too many MESSAGEs are unanswered"));
    } else {
      McpttPeer server = peer.settings();
      String psi = message instanceof Request ? server.controlling() : server.participating();
      List<BodyPart> parts = bodiesOf(message, peer);
      outbox.send(
          peer, hop -> outbox.message(psi, parts), response -> answer.accept(judge(response)));
    }
  }

  private @Nullable Peer peerFor(AlertMessage message) {
    McpttId addressee = message.addressee();
    if (addressee == null) {
      return peers.first();
    }
    Optional<Peer> asClient =
        message instanceof Request request
            ? peers.ues.calling(addressee, request.news().sender())
            : Optional.empty();
    return asClient.or(() -> peers.serving(addressee)).orElse(null);
  }

  private List<BodyPart> bodiesOf(AlertMessage message, Peer peer) {
    if (!(message instanceof Notification one)) {
      return AlertBodies.write(message, peer, endpoint.meters::dropped);
    }
    if (forms.size() > MAX_FORMS) {
      forms.clear();
    }
    return forms
        .computeIfAbsent(
            new Notification(BLANK, one.group(), one.news()),
            blank -> Form.of(AlertBodies.write(blank, peer, endpoint.meters::dropped)))
        .to(one.addressee());
  }

  private static Answer judge(Optional<SipResponse> response) {
    return response.map(AlertMessages::judge).orElse(Answer.failed("no answer"));
  }

  private static Answer judge(SipResponse response) {
    if (response.isSuccess()) {
      return Answer.DELIVERED;
    }
    int status = response.status();
    Refusal refusal = Refusals.of(response, Refusal.OTHER);
    Verdict verdict =
        switch (refusal) {
          case NOT_AFFILIATED, UNKNOWN_USER, NOT_A_MEMBER -> Verdict.STRANGER;
          case ALERT_ON_PRECONFIGURED_GROUP -> Verdict.DENIED;
          default ->
              status == 403 && saysHowThingsStand(response) ? Verdict.DENIED : Verdict.REFUSED;
        };
    boolean passing = status / 100 == 5 || PASSING.contains(status);
    String cause = refusal == Refusal.OTHER ? "" : " " + refusal.name().toLowerCase(Locale.ROOT);
    return new Answer(passing ? Verdict.FAILED : verdict, status + cause.replace('_', '-'));
  }

  private static boolean saysHowThingsStand(SipResponse refusal) {
    try {
      return !Indications.read(Contents.of(refusal).info()).isEmpty();
    } catch (Rejection unreadable) {
      return false;
    }
  }
}
