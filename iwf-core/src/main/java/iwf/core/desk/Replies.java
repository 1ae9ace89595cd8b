package iwf.core.desk;

import iwf.core.alert.AlertMessage;
import iwf.core.alert.AlertSwitchboard;
import iwf.core.alert.Answer;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import org.jspecify.annotations.Nullable;

/** Answers MESSAGEs: no 200 until what it acknowledges is on disk. */
final class Replies {
  /** With so many errands waiting, receipts are not sent. */
  private static final int MAX_ERRANDS = Alerts.MAX_DELIVERIES;

  private record Receipts(@Nullable McpttId group, boolean ofAlert) {}

  private final DeskContext context;
  private final Ledger ledger;
  private final Outbox outbox;

  Replies(DeskContext context, Ledger ledger, Outbox outbox) {
    this.context = context;
    this.ledger = ledger;
    this.outbox = outbox;
  }

  void accept(AlertSwitchboard.Reply reply) {
    accept(reply, () -> {});
  }

  /** The receipt follows the 200 (TS 24.379 6.3.3.1.20). */
  void accept(
      AlertMessage.Request request,
      AlertSwitchboard.Reply reply,
      @Nullable McpttId group,
      Indicators standing) {
    McpttId sender = request.news().sender();
    boolean adHoc = request.news().particulars().isAdHoc();
    AlertMessage receipt =
        new AlertMessage.Receipt(sender, group, request.clientId(), adHoc, standing);
    Note note = new Note(context.signalling(), group + ": the receipt", receipt);
    accept(
        reply,
        () -> {
          if (outbox.size() >= MAX_ERRANDS) {
            context.journal().attempted(note, Answer.failed("too many deliveries"), 0, true);
          } else if (!context.directory().isRadioSide(sender)) {
            Receipts topic = new Receipts(group, standing.alert() != null);
            outbox.post(topic, sender, Outbox.Route.to(sender), note);
          }
        });
  }

  void refuse(
      AlertMessage.Request request,
      AlertSwitchboard.Reply reply,
      Refusal refusal,
      Indicators standing) {
    context.journal().refused(request.addressee(), request.news().sender(), refusal);
    reply.refuse(refusal, standing);
  }

  private void accept(AlertSwitchboard.Reply reply, Runnable then) {
    ledger.whenStored(
        stored -> {
          if (stored) {
            reply.accept();
            then.run();
          } else {
            reply.refuse(Refusal.NO_RESOURCES);
          }
        });
  }
}
