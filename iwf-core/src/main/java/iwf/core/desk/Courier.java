package iwf.core.desk;

import iwf.core.alert.AlertMessage;
import iwf.core.alert.Answer;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.alert.Recipient;
import iwf.core.alert.Recipient.Phone;
import iwf.core.alert.Recipient.Talkgroup;
import iwf.core.alert.Recipient.Unit;
import iwf.core.alert.Subject;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells one recipient once, in the way that its system has: a MESSAGE, an alarm or a tone. */
final class Courier {
  static final Duration ADAPTER_PATIENCE = Duration.ofSeconds(10);

  private final DeskContext context;
  private final Directory directory;

  Courier(DeskContext context) {
    this.context = context;
    this.directory = context.directory();
  }

  static Outbox.Route routeTo(Recipient recipient) {
    if (recipient instanceof Phone phone) {
      return Outbox.Route.to(phone.user());
    }
    return Outbox.Route.toRadios(
        recipient instanceof Unit unit ? unit.system() : ((Talkgroup) recipient).system());
  }

  /** A tone is over once it has been heard, so there is nothing to take back. */
  boolean isTone(Recipient recipient) {
    return recipient instanceof Talkgroup talkgroup && !context.hasAlarms(talkgroup.system());
  }

  /** False if the settings have changed since the recipient was stored. */
  boolean canReach(Recipient recipient) {
    if (recipient instanceof Talkgroup to) {
      return talkgroup(to.system(), to.group()).isPresent();
    } else if (recipient instanceof Unit to) {
      return context.hasAlarms(to.system()) && talkgroup(to.system(), to.group()).isPresent();
    }
    return true;
  }

  Duration patienceWith(Recipient recipient) {
    return recipient instanceof Phone || isTone(recipient)
        ? Errand.LONG_PATIENCE
        : ADAPTER_PATIENCE;
  }

  void tell(Recipient recipient, Subject subject, News news, Consumer<Answer> answer) {
    if (recipient instanceof Phone to) {
      boolean alone = news.particulars().scope() == Particulars.Scope.PRIVATE;
      McpttId group = alone ? null : subject.target();
      context.signalling().send(new AlertMessage.Notification(to.user(), group, news), answer);
    } else if (recipient instanceof Unit to) {
      signal(to, subject.user(), news, answer);
    } else if (recipient instanceof Talkgroup to) {
      if (isTone(to)) {
        sound(to, subject.user(), answer);
      } else {
        signal(new Unit(to.system(), Alarms.EVERY_UNIT, to.group()), subject.user(), news, answer);
      }
    }
  }

  static Alarm alarm(McpttId user, int unit, int talkgroup, News news) {
    Particulars particulars = news.particulars();
    Alarm alarm =
        talkgroup == Alarm.AD_HOC
            ? Alarm.adHoc(particulars.criteria(), unit)
            : Alarm.on(talkgroup, unit);
    return alarm
        .withUser(user.toString())
        .withText(particulars.text())
        .withLocation(news.indicators().location());
  }

  private void sound(Talkgroup to, McpttId user, Consumer<Answer> answer) {
    Answer cut = Answer.failed("the tone did not go on the air");
    context
        .groups()
        .sound(
            to.group(), to.system(), user, whole -> answer.accept(whole ? Answer.DELIVERED : cut));
  }

  private void signal(Unit to, McpttId user, News news, Consumer<Answer> answer) {
    int unit = directory.unitOf(directory.system(to.system()), user);
    Alarm alarm = alarm(user, unit, talkgroup(to.system(), to.group()).orElseThrow(), news);
    if (news.indicators().raisesAlert()) {
      context.alarms().announce(to.system(), alarm, to.unit(), answer);
    } else {
      context.alarms().withdraw(to.system(), alarm, to.unit(), answer);
    }
  }

  private Optional<Integer> talkgroup(String system, @Nullable McpttId group) {
    return group == null
        ? Optional.of(Alarm.AD_HOC)
        : directory
            .group(group)
            .filter(GroupProfile::enabled)
            .map(profile -> profile.talkgroups().get(system));
  }
}
