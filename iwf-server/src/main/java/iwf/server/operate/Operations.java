package iwf.server.operate;

import iwf.config.Settings;
import iwf.config.SettingsException;
import iwf.core.directory.Directory;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Notice;
import iwf.lmr.api.Codec;
import iwf.lmr.io.SocketHost;
import iwf.server.calls.Cells;
import iwf.server.calls.Interventions;
import iwf.server.calls.Share;
import iwf.server.calls.Switchroom;
import iwf.server.control.Audio;
import iwf.server.control.Controls;
import iwf.server.control.Controls.Patch;
import iwf.server.control.RefusedAction;
import iwf.server.control.RefusedAction.Kind;
import iwf.server.store.Database;
import iwf.server.store.SavedOrders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out operators' actions. Those that rearrange the gateway run one at a time, on a thread
 * of their own.
 */
public final class Operations implements Controls {
  private static final Logger log = LoggerFactory.getLogger(Operations.class);

  private static final int MAX_WAITING = 64;
  private static final int MAX_PATCHES = 1_000;

  /** Reads the settings file again. */
  public interface Source {
    Settings read() throws SettingsException;
  }

  private final Source source;
  private final Switchroom room;
  private final Interventions interventions;
  private final Database database;
  private final Consumer<Boolean> reloads;
  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private final ThreadPoolExecutor thread =
      new ThreadPoolExecutor(
          0,
          1,
          10,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_WAITING),
          task -> SocketHost.daemon(task, "operations"));
  private volatile Settings settings;
  private volatile SavedOrders orders;
  private volatile Share share;

  /** It reads the database, and so blocks. {@code reloads} is told whether each one worked. */
  public Operations(
      Settings settings,
      Source source,
      Switchroom room,
      Database database,
      Consumer<Boolean> reloads)
      throws IOException {
    this.settings = settings;
    this.source = source;
    this.room = room;
    this.interventions = room.interventions();
    this.database = database;
    this.reloads = reloads;
    this.orders = within(settings, SavedOrders.load(database));
    this.share =
        new Share(
            new Cells(settings), settings.cluster() == null ? Set.of(Cells.COMMON) : Set.of());
  }

  public Switchroom.Plan plan() {
    return new Switchroom.Plan(settings, share, orders.patches(), orders.outOfService());
  }

  public Share share() {
    return share;
  }

  /**
   * Runs these cells too, from what the database now holds. With none, it only follows the
   * database.
   */
  public CompletionStage<Void> takeOver(Set<String> keys) {
    return inTurn(
        () -> {
          try {
            orders = within(settings, SavedOrders.load(database));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          share =
              new Share(
                  share.cells(),
                  Stream.concat(share.held().stream(), keys.stream()).collect(Collectors.toSet()));
          arrange();
        });
  }

  public Audio audio() {
    return interventions;
  }

  /** Takes no more actions. The result completes when the one under way has. */
  public CompletionStage<Void> stop() {
    CompletionStage<Void> last = inTurn(() -> {});
    thread.shutdown();
    return last;
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public void onChange(Runnable listener) {
    listeners.add(listener);
  }

  @Override
  public CompletionStage<Reloaded> reload() {
    return inTurn(
        () -> {
          try {
            Reloaded result = load();
            reloads.accept(true);
            log.info(
                "Reloaded. {}",
                result.changes().isEmpty()
                    ? "Nothing has changed."
                    : String.join(" ", result.changes()));
            result.warnings().forEach(warning -> log.warn("{}", warning));
            return result;
          } catch (RefusedAction e) {
            reloads.accept(false);
            log.warn("Not reloaded. {}", e.getMessage());
            e.details().forEach(fault -> log.warn("{}", fault));
            throw e;
          }
        });
  }

  private Reloaded load() {
    Settings next;
    try {
      next = source.read();
    } catch (SettingsException e) {
      throw new RefusedAction(
          Kind.INVALID,
          "The settings have faults, so nothing was changed.",
          e.faults().stream().map(Object::toString).toList());
    }
    Differences differences = new Differences(settings, next);
    if (!differences.needingRestart().isEmpty()) {
      throw new RefusedAction(
          Kind.CONFLICT,
          "Only a restart can change "
              + String.join(", ", differences.needingRestart())
              + ", so nothing was changed. Put that back, or restart.");
    }
    List<McpttId> urgent = room.urgentOf(differences.groupsRemoved());
    if (!urgent.isEmpty()) {
      throw new RefusedAction(
          Kind.CONFLICT,
          urgent.get(0)
              + " is in an emergency or in peril, and would be removed, so nothing was changed. Cancel that first.");
    }
    Share nextShare = new Share(new Cells(next), share.held());
    checkNothingMoves(nextShare);
    List<String> changes = differences.described();
    List<String> warnings = new ArrayList<>(next.warnings());
    SavedOrders left = within(next, orders);
    if (!left.equals(orders)) {
      store(left);
    }
    settings = next;
    share = nextShare;
    arrange()
        .forEach(
            failure -> warnings.add("Cannot start " + failure + ". It is tried again and again."));
    return new Reloaded(changes, warnings);
  }

  private void checkNothingMoves(Share next) {
    for (Set<String> cell : share.cells().all()) {
      for (String key : cell) {
        if (next.has(key) && !share.has(key)) {
          throw new RefusedAction(
              Kind.CONFLICT,
              "It joins "
                  + key
                  + " to what this node owns, so nothing was changed. Drain one of their two owners first, or restart both.");
        }
      }
    }
  }

  /** Orders lapse with the groups and the systems that they name. */
  private static SavedOrders within(Settings settings, SavedOrders orders) {
    Directory directory = settings.directory();
    return new SavedOrders(
        orders.patches().stream()
            .filter(
                patch ->
                    directory.group(patch.group()).isPresent()
                        && directory.group(patch.with()).isPresent())
            .toList(),
        orders.outOfService().stream().filter(directory::hasSystem).collect(Collectors.toSet()));
  }

  @Override
  public List<Patch> patches() {
    return orders.patches();
  }

  @Override
  public CompletionStage<Void> patch(Patch patch) {
    return inTurn(
        () -> {
          if (!patches().contains(patch)) {
            check(patch);
            order(
                Stream.concat(patches().stream(), Stream.of(patch)).toList(),
                orders.outOfService());
            log.info("{}: the radios of {} are patched in", patch.group(), patch.with());
          }
        });
  }

  private void check(Patch patch) {
    Directory directory = settings.directory();
    GroupProfile group =
        directory.group(patch.group()).orElseThrow(() -> RefusedAction.noGroup(patch.group()));
    GroupProfile with =
        directory.group(patch.with()).orElseThrow(() -> RefusedAction.noGroup(patch.with()));
    String trouble = null;
    if (group.equals(with)) {
      trouble = "A group cannot be patched with itself.";
    } else if (!group.enabled() || !with.enabled() || group.preconfigured()) {
      trouble = "Both groups must be able to have calls.";
    } else if (with.talkgroups().isEmpty()) {
      trouble = with.id() + " has no talkgroups.";
    } else if (patches().size() >= MAX_PATCHES) {
      trouble = "There are " + MAX_PATCHES + " patches already.";
    } else if (patches().stream().anyMatch(other -> overlaps(patch, other))) {
      // Two groups that shared two talkgroups would each play every radio to the other talkgroup.
      trouble = "One of the groups is in another patch. Patch all of them into one group.";
    } else if (!cellOf(group).equals(cellOf(with))) {
      trouble =
          "The cluster may give the groups to different nodes. List their radio systems under cluster.together.";
    } else if (!canCode(group, with)) {
      trouble = "Their radio systems have different codecs, and there is no vocoder for one.";
    }
    if (trouble != null) {
      throw new RefusedAction(Kind.CONFLICT, trouble);
    }
  }

  private Set<String> cellOf(GroupProfile group) {
    return share.cells().of(share.cells().keyOf(List.of(group.id())));
  }

  private static boolean overlaps(Patch one, Patch other) {
    return one.with().equals(other.with())
        || one.with().equals(other.group())
        || one.group().equals(other.with());
  }

  private boolean canCode(GroupProfile group, GroupProfile with) {
    Set<Codec> codecs =
        Stream.concat(group.talkgroups().keySet().stream(), with.talkgroups().keySet().stream())
            .map(system -> settings.directory().system(system).abilities().codec())
            .collect(Collectors.toSet());
    boolean radiosOnly = group.server() == null && group.members().isEmpty();
    return (radiosOnly && codecs.size() == 1) || codecs.stream().allMatch(room::hasVocoder);
  }

  @Override
  public CompletionStage<Void> unpatch(Patch patch) {
    return inTurn(
        () -> {
          if (!patches().contains(patch)) {
            throw new RefusedAction(
                Kind.UNKNOWN, patch.with() + " is not patched into " + patch.group() + ".");
          }
          order(
              patches().stream().filter(other -> !other.equals(patch)).toList(),
              orders.outOfService());
          log.info("{}: the radios of {} are no longer patched in", patch.group(), patch.with());
        });
  }

  @Override
  public boolean isInService(String system) {
    return !orders.outOfService().contains(system);
  }

  @Override
  public CompletionStage<Void> setInService(String system, boolean inService) {
    return inTurn(
        () -> {
          if (!settings.directory().hasSystem(system)) {
            throw new RefusedAction(Kind.UNKNOWN, "There is no radio system " + system + ".");
          }
          Set<String> out = new HashSet<>(orders.outOfService());
          if (inService ? out.remove(system) : out.add(system)) {
            order(patches(), out);
          }
        });
  }

  @Override
  public boolean isDraining() {
    return room.isDraining();
  }

  @Override
  public CompletionStage<Void> setDraining(boolean draining) {
    return inTurn(
        () -> {
          room.setDraining(draining);
          log.warn(draining ? "Draining" : "No longer draining");
          listeners.forEach(Runnable::run);
        });
  }

  private void order(List<Patch> patches, Set<String> outOfService) {
    store(new SavedOrders(patches, outOfService));
    arrange();
  }

  private void store(SavedOrders next) {
    if (!next.save(database, orders).join()) {
      throw new RefusedAction(
          Kind.FAILED, "It could not be stored, so nothing was changed. The log says why.");
    }
    orders = next;
  }

  private List<String> arrange() {
    try {
      List<String> failures = room.arrange(plan());
      listeners.forEach(Runnable::run);
      return failures;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private CompletionStage<Void> inTurn(Runnable action) {
    return inTurn(
            () -> {
              action.run();
              return true;
            })
        .thenAccept(done -> {});
  }

  private <T> CompletionStage<T> inTurn(Supplier<T> action) {
    try {
      return CompletableFuture.supplyAsync(action, thread);
    } catch (RejectedExecutionException e) {
      return CompletableFuture.failedStage(
          new RefusedAction(
              Kind.FAILED, "The gateway is busy with other actions, or is stopping."));
    }
  }

  @Override
  public CompletionStage<Void> endCall(McpttId target) {
    return interventions.endCall(target);
  }

  @Override
  public CompletionStage<Void> unkey(McpttId group) {
    return interventions.unkey(group);
  }

  @Override
  public CompletionStage<Void> cancelAlert(McpttId target, McpttId user) {
    return interventions.cancelAlert(target, user);
  }

  @Override
  public CompletionStage<Void> cancelEmergency(McpttId group) {
    return interventions.cancelEmergency(group);
  }

  @Override
  public CompletionStage<ForwardingRule> forwarding(McpttId user) {
    return interventions.forwarding(user);
  }

  @Override
  public CompletionStage<ForwardingRule> setForwarding(McpttId user, Notice.SetForwarding change) {
    return interventions.setForwarding(user, change);
  }
}
