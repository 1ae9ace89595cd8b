package iwf.server.calls;

import io.netty.channel.EventLoop;
import iwf.config.Settings;
import iwf.core.alert.Alert;
import iwf.core.alert.AlertMessage;
import iwf.core.alert.AlertSignalling;
import iwf.core.alert.AlertStore;
import iwf.core.alert.AlertSwitchboard;
import iwf.core.alert.AlertSwitchboard.Reply;
import iwf.core.alert.Subject;
import iwf.core.desk.AlertDesk;
import iwf.core.desk.DeskContext;
import iwf.core.desk.Formations;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Subscribers;
import iwf.core.emergency.Condition;
import iwf.core.emergency.Desk;
import iwf.core.group.Groups;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.core.whereabouts.Whereabouts;
import iwf.lmr.api.Location;
import iwf.lmr.api.Urgency;
import iwf.server.meters.AlertLog;
import iwf.server.meters.Meters;
import iwf.server.store.Database;
import iwf.server.store.SavedAffiliations;
import iwf.server.store.SavedAlerts;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What concerns more than one group, with the loop that it lives on: whereabouts, alerts, regroups
 * and requests to radios. Any thread may call it.
 */
public final class HostedDesk implements Desk, AlertSwitchboard {
  private static final Logger log = LoggerFactory.getLogger(HostedDesk.class);

  /** MESSAGEs about alerts that wait for the loop, or for the disk. Beyond it they get 500. */
  private static final int MAX_UNANSWERED = 20_000;

  private final Settings settings;
  private final Directory directory;
  private final Meters meters;
  private final CallLoop loop;
  private final Formations groups;
  private final Whereabouts whereabouts;
  private final SavedAlerts store;
  private final SavedAffiliations affiliations;
  private final AlertDesk desk;
  private final AtomicInteger unanswered = new AtomicInteger();
  private Consumer<McpttId> regroupMissing = temporary -> {};

  /** Before the radio systems start. It commands no group until {@link #restore}. */
  public HostedDesk(
      Edges edges, Groups groups, AlertSignalling signalling, Database database, EventLoop thread) {
    this.settings = edges.settings();
    this.directory = settings.directory().copy();
    this.meters = edges.meters();
    this.loop = new CallLoop(thread, this::fault);
    this.groups = new Formations(groups, loop::execute);
    this.whereabouts = new Whereabouts(directory, meters.drops("whereabouts"));
    this.store = new SavedAlerts(database, loop);
    this.affiliations = new SavedAffiliations(database);
    AlarmBridge alarms = new AlarmBridge(loop);
    this.desk =
        new AlertDesk(
            new DeskContext(
                directory,
                settings.adHocDomain(),
                settings.servers().stream()
                    .filter(server -> !server.callAsTalker())
                    .map(Settings.Server::name)
                    .collect(Collectors.toUnmodifiableSet()),
                subscribers(settings),
                loop.agenda(),
                new SplittableRandom(new SecureRandom().nextLong()),
                whereabouts,
                this.groups,
                (message, answer) ->
                    signalling.send(message, given -> loop.execute(() -> answer.accept(given))),
                alarms,
                store,
                new AlertLog(meters)));
    edges.radioSide().onEach(host -> alarms.serve(host, desk));
  }

  private static Map<String, Subscribers> subscribers(Settings settings) {
    Map<String, Subscribers> byDomain = new HashMap<>();
    for (Settings.Server server : settings.servers()) {
      if (server.gatewayUe() != null) {
        byDomain.put(server.domain(), server.gatewayUe().subscribers());
      }
    }
    return byDomain;
  }

  /**
   * Takes up what was stored for these cells, once their groups exist, and before anything there
   * can raise an alert. It reads, and so blocks.
   *
   * @param temporaries the cell of each regroup, by its key
   */
  void restore(Share gained, Map<McpttId, String> temporaries) throws IOException {
    AlertStore.Saved all = store.load();
    Map<McpttId, String> keys = new HashMap<>(temporaries);
    for (Alert alert : all.alerts()) {
      if (alert.isAdHoc()) {
        keys.putIfAbsent(
            alert.target(),
            alert.origin() != null
                ? alert.origin().system()
                : gained.cells().keyOf(List.of(alert.user())));
      }
    }
    Predicate<Subject> ours =
        subject -> {
          String key = keys.get(subject.target());
          return (key != null && !gained.cells().of(key).isEmpty())
              ? gained.has(key)
              : gained.has(subject.target(), subject.user());
        };
    Map<McpttId, Condition> conditions = new LinkedHashMap<>(all.conditions());
    conditions.keySet().removeIf(group -> !ours.test(Subject.conditionOf(group)));
    AlertStore.Saved saved =
        new AlertStore.Saved(
            all.alerts().stream().filter(alert -> ours.test(alert.subject())).toList(),
            all.deliveries().stream()
                .filter(delivery -> ours.test(delivery.key().subject()))
                .toList(),
            conditions);
    loop.finish(() -> desk.start(saved)).toCompletableFuture().join();
  }

  Map<SavedAffiliations.Seat, Set<String>> savedAffiliations() throws IOException {
    return affiliations.load();
  }

  /** A served client's are kept with its binding, and end with it. */
  @Override
  public void clients(McpttId group, McpttId user, Set<String> clients) {
    if (settings.servers().stream()
        .anyMatch(server -> server.domain().equals(user.domain()) && server.gatewayUe() == null)) {
      affiliations.save(new SavedAffiliations.Seat(group, user), clients);
    }
  }

  /** After the groups have stopped, and before the database does. */
  public CompletionStage<Void> stop() {
    return loop.finish(desk::stop);
  }

  CompletionStage<Void> revise(Directory next) {
    return loop.finish(
        () -> {
          directory.revise(next);
          whereabouts.revise();
        });
  }

  /** Those of these groups of ours that are in an emergency or in peril. */
  CompletionStage<List<McpttId>> urgentOf(List<McpttId> some) {
    return loop.ask(() -> some.stream().filter(id -> !desk.conditionOf(id).isNormal()).toList());
  }

  /** False if there is no such alert. */
  CompletionStage<Boolean> cancelAlert(McpttId target, McpttId user) {
    return loop.ask(
        () -> {
          boolean stood = desk.hasAlert(target, user);
          desk.cancel(target, user, directory.operator());
          return stood;
        });
  }

  /** For use on {@link #loop} only. */
  Directory directory() {
    return directory;
  }

  CallLoop loop() {
    return loop;
  }

  /** For use on {@link #loop} only, once the gateway has started. */
  Whereabouts whereabouts() {
    return whereabouts;
  }

  /** For use on {@link #loop} only. Alerts reach a temporary group that is formed through it. */
  Formations groups() {
    return groups;
  }

  /** For use on {@link #loop} only. */
  boolean isInEmergency(McpttId group) {
    return desk.conditionOf(group).urgency() == Urgency.EMERGENCY;
  }

  /** Before the first event. It is told on {@link #loop}. */
  void onRegroupMissing(Consumer<McpttId> listener) {
    regroupMissing = listener;
  }

  void serverUp(String name) {
    settings.servers().stream()
        .filter(server -> server.name().equals(name))
        .forEach(server -> reachable(server.domain()));
  }

  void reachable(String domain) {
    loop.execute(() -> desk.serverUp(domain));
  }

  @Override
  public void received(AlertMessage message, Reply reply) {
    Reply counted = new Counted(reply);
    if (unanswered.incrementAndGet() > MAX_UNANSWERED) {
      counted.refuse(Refusal.NO_RESOURCES);
      return;
    }
    loop.execute(
        () -> {
          try {
            desk.received(message, counted);
          } catch (RuntimeException e) {
            counted.refuse(Refusal.NO_RESOURCES);
            throw e;
          }
        });
  }

  @Override
  public void affiliation(McpttId group, McpttId user, boolean affiliated) {
    loop.execute(() -> desk.affiliation(group, user, affiliated));
  }

  @Override
  public void heard(McpttId group, McpttId user) {
    loop.execute(() -> desk.heard(group, user));
  }

  @Override
  public void raise(
      McpttId target, McpttId user, @Nullable String system, @Nullable Location location) {
    loop.execute(() -> desk.raise(target, user, system, location));
  }

  @Override
  public void cancel(McpttId target, McpttId user, McpttId by) {
    loop.execute(() -> desk.cancel(target, user, by));
  }

  @Override
  public void conditionChanged(
      McpttId group, Condition now, McpttId by, Indicators news, List<McpttId> recipients) {
    loop.execute(() -> desk.conditionChanged(group, now, by, news, recipients));
  }

  @Override
  public void requestCancel(McpttId group, McpttId by, Urgency urgency) {
    loop.execute(() -> desk.requestCancel(group, by, urgency));
  }

  @Override
  public void whenStored(Runnable task) {
    loop.execute(() -> desk.whenStored(task));
  }

  @Override
  public void regroupMissing(McpttId temporary) {
    loop.execute(() -> regroupMissing.accept(temporary));
  }

  /** Nothing is ended: an emergency must outlive an error. */
  private void fault(RuntimeException cause) {
    meters.fault("desk");
    log.error("Internal error at the alert desk", cause);
  }

  private final class Counted implements Reply {
    private final Reply reply;
    private boolean given;

    Counted(Reply reply) {
      this.reply = reply;
    }

    @Override
    public void accept() {
      give(reply::accept);
    }

    @Override
    public void refuse(Refusal refusal, Indicators standing) {
      give(() -> reply.refuse(refusal, standing));
    }

    private void give(Runnable answer) {
      if (!given) {
        given = true;
        unanswered.decrementAndGet();
        answer.run();
      }
    }
  }
}
