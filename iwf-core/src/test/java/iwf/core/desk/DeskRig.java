package iwf.core.desk;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.alert.AlarmPort;
import iwf.core.alert.Alert;
import iwf.core.alert.AlertJournal;
import iwf.core.alert.AlertMessage;
import iwf.core.alert.AlertMessage.Notification;
import iwf.core.alert.AlertMessage.Participants;
import iwf.core.alert.AlertMessage.Receipt;
import iwf.core.alert.AlertMessage.Request;
import iwf.core.alert.AlertSignalling;
import iwf.core.alert.AlertStore;
import iwf.core.alert.AlertSwitchboard;
import iwf.core.alert.Answer;
import iwf.core.alert.Answer.Verdict;
import iwf.core.alert.Delivery;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.alert.Particulars.Scope;
import iwf.core.alert.Subject;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.directory.RadioSystem;
import iwf.core.directory.Subscribers;
import iwf.core.emergency.Condition;
import iwf.core.group.Formation;
import iwf.core.group.Groups;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.core.time.Agenda;
import iwf.core.whereabouts.Whereabouts;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Location;
import iwf.lmr.api.Outcome;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A desk on a fake clock, with a fake disk that outlives it. Whatever leaves it becomes a line of
 * text. Radio system {@code ws} has alarms; {@code p25} and {@code fm} have none.
 */
abstract class DeskRig extends DeskTown {
  static final Answer DOWN = Answer.failed("503");
  static final Answer STRANGER = new Answer(Verdict.STRANGER, "403 120");
  static final Answer DENIED = new Answer(Verdict.DENIED, "403");
  static final Answer REFUSED = new Answer(Verdict.REFUSED, "404");

  final List<AlertMessage> messages = new ArrayList<>();
  final List<Consumer<Answer>> unanswered = new ArrayList<>();
  final List<Formation> formations = new ArrayList<>();
  final List<AlertJournal.Trouble> troubles = new ArrayList<>();
  final List<Runnable> heldWrites = new ArrayList<>();
  final Map<Subject, Alert> storedAlerts = new LinkedHashMap<>();
  final Map<Delivery.Key, Delivery> storedDeliveries = new LinkedHashMap<>();
  final Map<McpttId, Condition> storedConditions = new LinkedHashMap<>();
  private final List<String> lines = new ArrayList<>();

  /** Gives the answer to what a line says, or null for none. */
  Function<String, @Nullable Answer> far = line -> Answer.DELIVERED;

  String adHocDomain = "lmr";
  Set<String> wantGatewayIdentity = Set.of();
  Map<String, Subscribers> subscribers = Map.of();
  boolean diskWorks = true;
  boolean diskHangs;
  int writes;
  int active;
  int pending;
  Agenda agenda;
  Whereabouts whereabouts;
  Formations temporaries;
  AlertDesk desk;

  DeskRig() {
    restart();
  }

  /** As after {@code kill -9}: only the disk is left. */
  final void restart() {
    Abilities plain = Abilities.speaking(Codec.PCM_8K);
    Abilities calling = plain.with(Feature.TALKER_ID).with(Feature.HALF_DUPLEX_CALLS);
    List<RadioSystem> systems =
        List.of(
            new RadioSystem(
                "ws", calling.with(Feature.ALARMS).with(Feature.AFFILIATION), ours("ws"), 999),
            new RadioSystem("p25", calling, ours("p25"), 999),
            new RadioSystem("fm", plain, ours("fm"), 999));
    Directory directory = new Directory("lmr", systems, groups, users);
    lines.clear();
    agenda = new Agenda(0);
    whereabouts = new Whereabouts(directory, reason -> {});
    Edges edges = new Edges();
    temporaries = new Formations(edges, Runnable::run);
    desk =
        new AlertDesk(
            new DeskContext(
                directory,
                adHocDomain,
                wantGatewayIdentity,
                subscribers,
                agenda,
                new SplittableRandom(1),
                whereabouts,
                temporaries,
                edges,
                edges,
                edges,
                new Journal()));
    desk.start(
        new AlertStore.Saved(
            List.copyOf(storedAlerts.values()),
            List.copyOf(storedDeliveries.values()),
            storedConditions));
    desk.linkChanged("ws", true);
  }

  final void after(long millis) {
    agenda.advanceTo(agenda.now() + millis * 1_000_000);
  }

  /** Everything since the last look, in order. */
  final List<String> seen() {
    after(0);
    List<String> seen = List.copyOf(lines);
    lines.clear();
    return seen;
  }

  /** Exactly these, in any order. */
  final void expect(String... expected) {
    assertEquals(Stream.of(expected).sorted().toList(), seen().stream().sorted().toList());
  }

  /** Exactly these, in order, of the lines that start so. */
  final void expectOf(String start, String... expected) {
    assertEquals(
        List.of(expected), seen().stream().filter(line -> line.startsWith(start)).toList());
  }

  final void alarm(Alarm alarm) {
    desk.raised("ws", alarm, outcome());
  }

  final void cancelAlarm(Alarm alarm, int by) {
    desk.cancelled("ws", alarm, by, outcome());
  }

  static News raising(McpttId user) {
    return News.raising(user, null, Particulars.of(Scope.GROUP));
  }

  static News cancelling(McpttId user, McpttId by) {
    return News.cancelling(user, by, Particulars.of(Scope.GROUP));
  }

  final void request(@Nullable McpttId group, News news) {
    receive(new Request(group, news, "client-" + news.sender().user()));
  }

  final void receive(AlertMessage message) {
    desk.received(
        message,
        new AlertSwitchboard.Reply() {
          @Override
          public void accept() {
            lines.add("200");
          }

          @Override
          public void refuse(Refusal refusal, Indicators standing) {
            lines.add(refusal + say(standing));
          }
        });
  }

  private Outcome outcome() {
    return new Outcome() {
      @Override
      public void done() {
        lines.add("done");
      }

      @Override
      public void failed() {
        lines.add("failed");
      }
    };
  }

  private static String name(@Nullable McpttId id) {
    return id == null ? "-" : id.user().startsWith("adhoc-") ? "adhoc" : id.user();
  }

  private static String names(List<McpttId> ids) {
    return ids.stream().map(DeskRig::name).toList().toString();
  }

  private static String say(Indicators said) {
    return (said.alert() == null ? "" : " alert=" + said.alert())
        + (said.emergency() == null ? "" : " emergency=" + said.emergency())
        + (said.imminentPeril() == null ? "" : " peril=" + said.imminentPeril())
        + (said.originatedBy() == null ? "" : " of " + name(said.originatedBy()))
        + place(said.location());
  }

  private static String place(@Nullable Location at) {
    return at == null ? "" : at.equals(HERE) ? " here" : at.equals(NEAR) ? " near" : " far";
  }

  private static String say(AlertMessage message) {
    String to = name(message.addressee());
    if (message instanceof Request one) {
      return "request " + to + ": " + name(one.news().sender()) + say(one.news().indicators());
    } else if (message instanceof Notification one) {
      return "notify %s on %s: %s%s"
          .formatted(
              to, name(one.group()), name(one.news().sender()), say(one.news().indicators()));
    } else if (message instanceof Participants one) {
      return "lists " + to + ": " + names(one.all()) + " " + names(one.unacknowledged());
    }
    Receipt one = (Receipt) message;
    assertEquals("client-" + to, one.clientId());
    return "receipt " + to + " on " + name(one.group()) + ":" + say(one.standing());
  }

  private final class Edges implements AlertSignalling, AlarmPort, AlertStore, Groups {
    private void ask(String line, Consumer<Answer> answer) {
      lines.add(line);
      Answer given = far.apply(line);
      if (given == null) {
        unanswered.add(answer);
      } else {
        agenda.soon(() -> answer.accept(given));
      }
    }

    @Override
    public void send(AlertMessage message, Consumer<Answer> answer) {
      messages.add(message);
      ask(say(message), answer);
    }

    @Override
    public void changed(String system, Alarm alarm, Alarms.State state) {
      lines.add("state " + alarm.unit() + " " + state);
    }

    @Override
    public void announce(String system, Alarm alarm, int recipient, Consumer<Answer> answer) {
      ask("announce " + show(alarm, recipient) + place(alarm.location().orElse(null)), answer);
    }

    @Override
    public void withdraw(String system, Alarm alarm, int recipient, Consumer<Answer> answer) {
      ask("withdraw " + show(alarm, recipient), answer);
    }

    private String show(Alarm alarm, int recipient) {
      return "%s/%d%s%s"
          .formatted(
              name(McpttId.of(alarm.user())),
              alarm.unit(),
              alarm.isAdHoc() ? "" : " on " + alarm.talkgroup(),
              recipient == Alarms.EVERY_UNIT ? "" : " to " + recipient);
    }

    @Override
    public void write(Batch batch, Consumer<Boolean> done) {
      writes++;
      Runnable write =
          () -> {
            if (diskWorks) {
              batch.alerts().forEach((key, row) -> put(storedAlerts, key, row));
              batch.deliveries().forEach((key, row) -> put(storedDeliveries, key, row));
              batch.conditions().forEach((key, row) -> put(storedConditions, key, row));
            }
            done.accept(diskWorks);
          };
      if (diskHangs) {
        heldWrites.add(write);
      } else {
        agenda.soon(write);
      }
    }

    private <K, V> void put(Map<K, V> table, K key, Optional<V> row) {
      table.compute(key, (same, old) -> row.orElse(null));
    }

    @Override
    public void affiliate(McpttId group, McpttId user, @Nullable String clientId) {
      agenda.soon(() -> desk.affiliation(group, user, true));
    }

    @Override
    public void indicated(McpttId group, McpttId by, Indicators indicators) {
      lines.add("indicated " + name(group) + ": " + name(by) + say(indicators));
    }

    @Override
    public void restore(McpttId group, Condition condition) {
      lines.add(
          "restore "
              + name(group)
              + " "
              + condition.urgency()
              + " "
              + names(condition.declarers()));
    }

    @Override
    public void sound(McpttId group, String system, McpttId user, Consumer<Boolean> played) {
      ask(
          "tone " + system + " " + name(group),
          answer -> played.accept(answer.is(Verdict.DELIVERED)));
    }

    @Override
    public void form(Formation formation) {
      formations.add(formation);
      lines.add("form " + names(formation.members().stream().map(Member::id).toList()));
    }

    @Override
    public void dissolve(McpttId temporary) {
      lines.add("dissolve " + name(temporary));
    }

    @Override
    public void regroup(McpttId constituent, @Nullable McpttId temporary) {}
  }

  private final class Journal implements AlertJournal {
    @Override
    public void raised(Alert alert, int recipients) {}

    @Override
    public void repeated(Alert alert, boolean sentAgain) {}

    @Override
    public void stands(Alert alert) {}

    @Override
    public void ended(Alert alert, McpttId by) {}

    @Override
    public void refused(@Nullable McpttId target, McpttId user, Refusal refusal) {}

    @Override
    public void attempted(Object errand, Answer answer, int attempts, boolean last) {}

    @Override
    public void listed(Participants lists) {
      lines.add("logged " + names(lists.unacknowledged()));
    }

    @Override
    public void trouble(Trouble trouble, String about) {
      troubles.add(trouble);
    }

    @Override
    public void alertsActive(int count) {
      active = count;
    }

    @Override
    public void deliveriesPending(int count) {
      pending = count;
    }
  }
}
