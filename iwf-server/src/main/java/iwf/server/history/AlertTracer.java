package iwf.server.history;

import iwf.core.alert.Alert;
import iwf.core.alert.Answer;
import iwf.core.alert.Delivery;
import iwf.core.alert.Recipient;
import iwf.core.alert.Subject;
import iwf.core.directory.McpttId;
import iwf.lmr.api.Urgency;
import iwf.server.history.CallRecord.Kind;
import iwf.server.history.CallRecord.Layer;
import iwf.server.history.CallRecord.Party;
import java.util.LinkedHashMap;
import java.util.Map;

/** Makes a record of each emergency alert, and of who was told. It is called on the desk's loop. */
public final class AlertTracer {
  /** The end of an alert is still to be delivered, so the record of one that has ended is kept. */
  private static final int MAX_KEPT = 4096;

  private final Records records;
  private final Map<Subject, Dossier> alerts =
      new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Subject, Dossier> eldest) {
          return super.size() > MAX_KEPT;
        }
      };

  AlertTracer(Records records) {
    this.records = records;
  }

  /** Gives the record's id. */
  public String raised(Alert alert, int recipients) {
    Subject subject = alert.subject();
    Alert.Origin origin = alert.origin();
    Dossier record = records.open(Kind.ALERT);
    alerts.put(subject, record);
    long time = records.now();
    records.scribe.note(
        () -> {
          Party user = records.party(subject.user());
          record.between(user, records.party(subject.target()));
          record.start();
          record.reach(Urgency.EMERGENCY);
          record.arrow(
              time,
              origin == null ? Layer.SIP : Layer.RADIO,
              origin == null ? CallRecord.MCPTT : origin.system(),
              CallRecord.GATEWAY,
              "Emergency alert by " + user + ". Recipients: " + recipients,
              null);
        });
    return CallIds.text(record.id);
  }

  public void attempted(Delivery.Key key, boolean isAlert, Answer answer, int attempts) {
    Dossier record = alerts.get(key.subject());
    if (record == null) {
      return;
    }
    long time = records.now();
    records.scribe.note(
        () -> {
          Recipient recipient = key.recipient();
          Object who =
              recipient instanceof Recipient.Phone phone ? records.party(phone.user()) : recipient;
          String lane =
              recipient instanceof Recipient.Talkgroup radios
                  ? radios.system()
                  : recipient instanceof Recipient.Unit unit ? unit.system() : CallRecord.MCPTT;
          String why =
              answer.is(Answer.Verdict.DELIVERED)
                  ? null
                  : "Attempt " + attempts + " failed: " + answer.cause() + ".";
          record.mention(who);
          if (why != null && attempts == 1) {
            record.countLoss(answer.cause());
          }
          record.arrow(
              time,
              recipient instanceof Recipient.Phone ? Layer.SIP : Layer.RADIO,
              CallRecord.GATEWAY,
              lane,
              (isAlert ? "Alert" : "News of the alert")
                  + (why == null ? " delivered to " : " not delivered to ")
                  + who,
              why);
        });
  }

  public void ended(Subject subject, McpttId by) {
    Dossier record = alerts.get(subject);
    if (record != null) {
      long time = records.now();
      records.scribe.note(
          () -> {
            String words = "Cancelled by " + records.party(by);
            record.end(time, words + ".");
            record.note(time, words, null);
          });
    }
  }
}
