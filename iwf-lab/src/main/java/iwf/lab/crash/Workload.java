package iwf.lab.crash;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import iwf.config.Settings;
import iwf.core.alert.AlertStore;
import iwf.core.directory.Addressee;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Notice;
import iwf.lab.mcptt.AlertConsole;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.mcptt.Phone;
import iwf.lab.mcptt.PrivatePhone;
import iwf.lab.websocket.WebSocketRadios;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Urgency;
import iwf.server.store.Database;
import iwf.server.store.SavedAlerts;
import iwf.server.store.SavedRules;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Radios' alarms, phones' alerts, forwarding rules and groups' emergencies, each as a register. */
final class Workload {
  static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final int EACH = 10;
  private static final String RAISED = "raised";
  private static final McpttId ALERTS = ours("alerts");

  private @Nullable McpttSystem mcptt;
  private @Nullable WebSocketRadios radios;
  private int targets;

  /** Each list is changed by a thread of its own. */
  final List<List<Register>> kinds =
      List.of(each(this::alarm), each(this::alert), each(this::forwarding), each(this::emergency));

  private static List<Register> each(IntFunction<Register> kind) {
    return IntStream.rangeClosed(1, EACH).mapToObj(kind).toList();
  }

  private static McpttId ours(Object name) {
    return McpttId.of("sip:" + name + "@" + McpttSystem.GATEWAY_DOMAIN);
  }

  private static McpttId phone(int number) {
    return McpttSystem.id("phone" + number);
  }

  /** The {@code users} and {@code groups} of the settings. */
  static String roster() {
    StringBuilder text =
        new StringBuilder(
            "users:\n  - {id: '" + McpttSystem.id("dispatch") + "', may: [set-forwarding]}\n");
    String group = "  - {id: '%s', talkgroups: {ws: %d}, hang_time: 5m, members: [%s]}\n";
    StringBuilder groups = new StringBuilder("groups:\n");
    StringJoiner all = new StringJoiner(", ");
    for (int i = 1; i <= EACH; i++) {
      text.append("  - {id: '%s', units: {ws: %d}}\n".formatted(ours("radio" + i), i));
      groups.append(group.formatted(ours("group" + i), i, "'" + phone(i) + "'"));
      all.add("'" + phone(i) + "'");
    }
    return text.toString() + groups + group.formatted(ALERTS, EACH + 1, all);
  }

  /** What a state folder holds, by the names of the registers. It opens the database to see. */
  static Map<String, String> storedIn(Path state, Settings settings) throws IOException {
    Map<String, String> found = new HashMap<>();
    try (Database database = Database.open(state, dropped -> {})) {
      AlertStore.Saved saved = new SavedAlerts(database, Runnable::run).load();
      saved.alerts().forEach(alert -> found.put("the alert of " + alert.user(), RAISED));
      saved.conditions().keySet().forEach(group -> found.put("the emergency of " + group, RAISED));
      SavedRules.load(database, settings.directory(), Runnable::run)
          .saved()
          .forEach(
              (user, rule) ->
                  found.put(
                      "the forwarding of " + user, requireNonNull(rule.target()).id().user()));
    }
    return found;
  }

  void sendFrom(McpttSystem system, WebSocketRadios webSocket) {
    mcptt = system;
    radios = webSocket;
  }

  private static Register toggled(String name, Register.Writer writer) {
    return new Register(name, now -> now.equals(RAISED) ? Register.NONE : RAISED, writer);
  }

  private Register alarm(int unit) {
    Alarm alarm = Alarm.on(EACH + 1, unit);
    return toggled(
        "the alert of " + ours("radio" + unit),
        value -> {
          WebSocketRadios system = requireNonNull(radios);
          if (!await(value.equals(RAISED) ? system.raise(alarm) : system.cancel(alarm, unit))) {
            throw new ExecutionException(new IOException("the gateway refused " + alarm));
          }
        });
  }

  private Register alert(int number) {
    McpttId user = phone(number);
    return toggled(
        "the alert of " + user,
        value -> {
          AlertConsole console = requireNonNull(mcptt).alerts();
          await(
              value.equals(RAISED)
                  ? console.raise(user, ALERTS, null)
                  : console.cancel(user, ALERTS, user));
        });
  }

  private Register forwarding(int unit) {
    McpttId user = ours("radio" + unit);
    return new Register(
        "the forwarding of " + user,
        now -> "target" + ++targets,
        target -> {
          PrivatePhone dispatch = requireNonNull(mcptt).privatePhone("dispatch");
          dispatch.send(
              user,
              new Notice.SetForwarding(true, null, null, Addressee.user(McpttSystem.id(target))));
          while (!(dispatch.awaitNotice(PATIENCE).content() instanceof Notice.ForwardingSet set
              && requireNonNull(set.rule().target()).id().user().equals(target))) {
            // A request that is slow by TCP is sent by UDP too.
            System.out.println("An earlier change of forwarding was confirmed again");
          }
        });
  }

  /** A phone that cancels first declares again, since after a crash it has no call to say it in. */
  private Register emergency(int number) {
    McpttId group = ours("group" + number);
    return toggled(
        "the emergency of " + group,
        value -> {
          Phone member = requireNonNull(mcptt).phone(phone(number).user(), group);
          await(member.declare(Urgency.EMERGENCY));
          if (!value.equals(RAISED)) {
            await(member.cancel(Urgency.EMERGENCY));
          }
        });
  }

  private static <T> T await(Future<T> step)
      throws ExecutionException, InterruptedException, TimeoutException {
    return step.get(PATIENCE.toSeconds(), SECONDS);
  }
}
