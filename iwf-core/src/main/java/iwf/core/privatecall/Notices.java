package iwf.core.privatecall;

import iwf.core.directory.Addressee;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateSwitchboard;
import iwf.core.signalling.Refusal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Resolves and routes notices (TS 24.379 11.1.9.4), and acts on those for our radios. */
final class Notices {
  private final Services services;
  private final PrivateContext context;
  private final CallBacks callBacks;

  Notices(Services services, CallBacks callBacks) {
    this.services = services;
    this.context = services.context();
    this.callBacks = callBacks;
  }

  void received(Notice notice, PrivateSwitchboard.Reply reply) {
    Addressee target = targetOf(notice.content());
    McpttId holder = null;
    if (target != null && target.isAlias()) {
      // Step 8. A call can go neither back to who sends it on, nor to its own caller.
      holder =
          services.lines().choose(target.id(), notice.sender(), notice.recipient()).orElse(null);
      if (holder == null) {
        reply.refuse(Refusal.CALLEE_UNCLEAR);
        return;
      }
      target = Addressee.user(holder);
    }
    boolean ruleIsOurs =
        notice.content() instanceof Notice.SetForwarding
            && services.admission().isOurs(notice.recipient());
    if (!context.directory().isRadioSide(notice.recipient()) && !ruleIsOurs) {
      reply.passOn(holder);
    } else if (notice.content() instanceof Notice.Forward forward) {
      forward(
          notice,
          new Notice.Forward(Objects.requireNonNull(target), forward.reason(), forward.trail()),
          reply);
    } else if (notice.content() instanceof Notice.Transfer transfer) {
      transfer(notice, Objects.requireNonNull(target).id(), transfer.replaces(), reply);
    } else if (notice.content() instanceof Notice.SetForwarding change) {
      setForwarding(notice, change, reply);
    } else if (notice.content() instanceof Notice.CallBack callBack) {
      callBack(notice, callBack.cancel(), reply);
    } else {
      reply.accept(); // A response, which a radio has no way to show.
    }
  }

  private static @Nullable Addressee targetOf(Notice.Content content) {
    if (content instanceof Notice.Forward forward) {
      return forward.target();
    }
    return content instanceof Notice.Transfer transfer ? transfer.target() : null;
  }

  private void forward(Notice notice, Notice.Forward forward, PrivateSwitchboard.Reply reply) {
    Dialling dialling =
        services
            .lines()
            .conversationOf(notice.recipient())
            .flatMap(Conversation::dialling)
            .orElse(null);
    if (dialling != null && dialling.hasFollowed(notice.sender(), forward.target().id())) {
      reply.accept();
      return;
    }
    if (dialling == null || !dialling.mayBeForwardedBy(notice.sender())) {
      reply.refuse(dialling == null ? Refusal.NOBODY_AVAILABLE : Refusal.NOT_AUTHORISED);
      return;
    }
    reply.accept();
    context.journal().forwarded(notice.recipient(), notice.sender(), forward);
    dialling.forward(notice.sender(), forward);
  }

  private void transfer(
      Notice notice, McpttId target, @Nullable String replaces, PrivateSwitchboard.Reply reply) {
    Conversation call = services.lines().conversationOf(notice.recipient()).orElse(null);
    if (call == null || !call.mayBeTransferredBy(notice.sender())) {
      reply.refuse(call == null ? Refusal.NOBODY_AVAILABLE : Refusal.NOT_AUTHORISED);
      return;
    }
    reply.accept();
    call.transfer(notice.sender(), target, replaces);
  }

  private void setForwarding(
      Notice notice, Notice.SetForwarding change, PrivateSwitchboard.Reply reply) {
    McpttId user = notice.recipient();
    services
        .forwarding()
        .change(
            user,
            notice.sender(),
            change,
            rule -> {
              reply.accept();
              context.journal().ruleChanged(user, notice.sender(), rule);
              if (!context.directory().isRadioSide(notice.sender())) {
                context.send(user, notice.sender(), new Notice.ForwardingSet(rule));
              }
            },
            reply::refuse);
  }

  private void callBack(Notice notice, boolean cancel, PrivateSwitchboard.Reply reply) {
    McpttId user = notice.recipient();
    boolean callable =
        context.directory().radiosOf(user).stream()
            .anyMatch(radio -> radio.system().abilities().hasPrivateCalls());
    Refusal refusal =
        callable
            ? services.admission().barring(user, notice.sender(), false)
            : Refusal.CALLEE_NOT_FOUND;
    if (refusal != null) {
      reply.refuse(refusal);
      return;
    }
    if (cancel) {
      callBacks.cancel(notice.sender(), user);
    } else if (!callBacks.add(notice.sender(), user)) {
      reply.refuse(Refusal.NO_RESOURCES);
      return;
    }
    reply.accept();
    context.send(user, notice.sender(), new Notice.CallBackNoted(cancel));
  }
}
