package iwf.server.meters;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import iwf.core.alert.Answer;
import iwf.core.capacity.Capacity;
import iwf.core.directory.McpttId;
import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.signalling.Notice;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Urgency;
import iwf.server.history.Records;
import iwf.sip.mcptt.SignallingMeters;
import iwf.sip.mcptt.SipTap;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Every metric, in one place. No label holds a group or a user, so their number is bounded. */
public final class Meters {
  /** The {@code system} label of the MCPTT side. */
  public static final String MCPTT = "mcptt";

  /** An adapter names its own reasons for dropping. */
  private static final int MAX_DROP_REASONS = 200;

  private static final Duration LAG_PROBE = Duration.ofMillis(100);

  private final PrometheusMeterRegistry registry = registry();
  private final AtomicInteger calls = level("iwf.calls.active", "Calls in progress", Tags.empty());
  private final AtomicInteger affiliations =
      level("iwf.affiliations", "Members' affiliations with us, and ours elsewhere", Tags.empty());
  private final Map<Urgency, AtomicInteger> conditions = new EnumMap<>(Urgency.class);
  private final Meter.MeterProvider<Counter> urgenciesRefused =
      counter(
          "iwf.emergencies.refused", "Declarations and cancellations refused, by us or a server");
  private final Meter.MeterProvider<Counter> membersAbsent =
      counter("iwf.members.absent", "Members who did not acknowledge a call that waited for some");
  private final Meter.MeterProvider<Counter> callsEnded =
      counter("iwf.calls.ended", "Calls that ended or never started");
  private final Meter.MeterProvider<Counter> invitationsFailed =
      counter("iwf.invitations.failed", "Our invitations that failed");
  private final Meter.MeterProvider<Counter> privateCallsFailed =
      counter("iwf.private.calls.failed", "Private calls that were not connected");
  private final Meter.MeterProvider<Counter> forwardings =
      counter("iwf.private.calls.forwarded", "Forwardings of calls to or from radios");
  private final Meter.MeterProvider<Counter> renegotiations =
      counter("iwf.private.calls.renegotiated", "Radios' calls placed again on other terms");
  private final Meter.MeterProvider<Counter> regroups =
      counter("iwf.regroups", "Regroups that came into force, and that were removed");
  private final Meter.MeterProvider<Counter> remoteRequests =
      counter("iwf.remote.requests", "Requests to radios that were accepted, by their outcome");
  private final Meter.MeterProvider<Counter> transmissions =
      counter("iwf.transmissions", "Transmissions passed on, by where they came from");
  private final Meter.MeterProvider<Counter> unheard =
      counter("iwf.transmissions.lost", "Transmissions refused or cut, from or to a radio system");
  private final Meter.MeterProvider<Counter> terminatorsLost =
      counter("iwf.terminators.lost", "Radio transmissions that stopped with no unkey");
  private final Meter.MeterProvider<Counter> restarts =
      counter("iwf.adapter.restarts", "Adapters that threw, blocked or flooded");
  private final Meter.MeterProvider<Counter> clashes =
      counter("iwf.clashes", "Times that a radio system and its group had different talkers");
  private final Meter.MeterProvider<Counter> alertEvents =
      counter("iwf.alert.events", "Alerts raised, repeated and ended, and troubles with them");
  private final Meter.MeterProvider<Counter> alertAttempts =
      counter("iwf.alert.attempts", "Attempts to deliver an alert, or news of one");
  private final Meter.MeterProvider<Counter> dropped =
      counter("iwf.dropped", "Frames, packets and messages thrown away");
  private final Meter.MeterProvider<Counter> refused =
      counter("iwf.requests.refused", "SIP requests that we refused");
  private final Meter.MeterProvider<Counter> authorisationFailures =
      counter(
          "iwf.ue.failures", "Failures to authorise a gateway UE's identity, or to get its token");
  private final Map<Tags, AtomicInteger> authorisations = new ConcurrentHashMap<>();
  private final Meter.MeterProvider<Counter> shortages =
      counter("iwf.capacity.refused", "Ordinary calls and legs turned away, by what was short");
  private final Meter.MeterProvider<Counter> reloads =
      counter("iwf.reloads", "Readings of the settings file after the first");
  private final Meter.MeterProvider<Counter> faults =
      counter("iwf.faults", "Errors inside the gateway or an adapter");

  /** Its bounds include TS 22.179's: 300 ms in a running call, and 1 s with the call's set-up. */
  private final Meter.MeterProvider<Timer> accessTime =
      histogram(
          "iwf.access.time",
          "From a talker's key-up to the floor, or from the floor to a radio channel",
          20,
          100,
          300,
          1000,
          3000);

  private final Meter.MeterProvider<Timer> addedDelay =
      histogram(
          "iwf.added.delay",
          "From a frame's arrival to its leaving, sampled",
          1,
          5,
          20,
          60,
          150,
          300,
          1000,
          3000);
  private final Timer delayToRadio = addedDelay.withTag("direction", "to-radio");
  private final Timer delayToMcptt = addedDelay.withTag("direction", "to-mcptt");
  private final Timer loopLag =
      histogram("iwf.event.loop.lag", "How late an event loop ran a timer", 2, 5, 20, 100, 1000)
          .withTags();
  private volatile @Nullable Records records;
  private final Map<String, Map<String, Counter>> dropCounters = new ConcurrentHashMap<>();

  private volatile Consumer<Sighting> watcher = unwatched -> {};

  public Meters() {
    for (Urgency urgency : List.of(Urgency.IMMINENT_PERIL, Urgency.EMERGENCY)) {
      conditions.put(
          urgency,
          level(
              "iwf.emergencies.active",
              "Groups and private calls in this state",
              Tags.of("state", label(urgency))));
    }
  }

  private static PrometheusMeterRegistry registry() {
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    registry
        .config()
        .meterFilter(
            MeterFilter.maximumAllowableTags(
                "iwf.dropped", "reason", MAX_DROP_REASONS, MeterFilter.deny()));
    // Micrometer's names for these break Prometheus's conventions, and neither is of much use.
    registry
        .config()
        .meterFilter(
            MeterFilter.deny(
                id -> Set.of("process.cpu.time", "system.cpu.count").contains(id.getName())));
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    new FileDescriptorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    return registry;
  }

  /** Before anything runs. The watcher is called on the call path, and must only hand it on. */
  public void onSighting(Consumer<Sighting> watcher) {
    this.watcher = watcher;
  }

  /** For the live board, which unlike a metric names groups and users. */
  public void show(Sighting sighting) {
    watcher.accept(sighting);
  }

  /** In Prometheus's text format. */
  public String scrape() {
    return registry.scrape();
  }

  /** Before any journal is made. Journals and taps report to these records too. */
  public void keep(Records kept) {
    records = kept;
    gauge(
        "iwf.history.writing",
        "1 while calls' records reach the disk",
        Tags.empty(),
        () -> kept.isWriting() ? 1 : 0);
  }

  public Records records() {
    return Objects.requireNonNull(records);
  }

  /** Sets a timer on each loop, again and again until the loop stops, and sees how late it runs. */
  public void watchLoops(Iterable<? extends ScheduledExecutorService> loops) {
    loops.forEach(this::probe);
  }

  private void probe(ScheduledExecutorService loop) {
    long due = System.nanoTime() + LAG_PROBE.toNanos();
    var unused =
        loop.schedule(
            () -> {
              loopLag.record(System.nanoTime() - due, TimeUnit.NANOSECONDS);
              probe(loop);
            },
            LAG_PROBE.toNanos(),
            TimeUnit.NANOSECONDS);
  }

  public void frameLeft(boolean toRadio, long nanos) {
    (toRadio ? delayToRadio : delayToMcptt).record(nanos, TimeUnit.NANOSECONDS);
  }

  public void watchDialogs(IntSupplier count) {
    gauge("iwf.sip.dialogs", "MCPTT dialogs that are open", Tags.empty(), count);
  }

  public void watchKeys(IntSupplier seconds) {
    gauge(
        "iwf.keys.left.seconds",
        "Until one of our identities has no key set",
        Tags.empty(),
        seconds);
  }

  public void watchClients(IntSupplier count) {
    gauge("iwf.clients.authorised", "MCPTT clients that have a binding here", Tags.empty(), count);
  }

  public void watchCertificate(IntSupplier seconds) {
    gauge("iwf.tls.left.seconds", "Until our TLS certificate expires", Tags.empty(), seconds);
  }

  public void watchCapacity(IntSupplier calls, IntSupplier talkPaths) {
    gauge("iwf.capacity.used", "What counts against the limits", Tags.of("of", "calls"), calls);
    gauge(
        "iwf.capacity.used",
        "What counts against the limits",
        Tags.of("of", "talk-paths"),
        talkPaths);
  }

  public void full(Capacity.Shortage of) {
    shortages.withTag("of", label(of)).increment();
  }

  public void watchCluster(IntSupplier nodes, BooleanSupplier majority, IntSupplier systems) {
    gauge(
        "iwf.cluster.nodes",
        "Nodes that this one is joined with, itself included",
        Tags.empty(),
        nodes);
    gauge(
        "iwf.cluster.majority",
        "1 while this node hears from a majority",
        Tags.empty(),
        () -> majority.getAsBoolean() ? 1 : 0);
    gauge("iwf.cluster.systems.owned", "Radio systems that this node runs", Tags.empty(), systems);
  }

  public void watchPorts(IntSupplier count) {
    gauge("iwf.media.port.pairs", "Media port pairs in use", Tags.empty(), count);
  }

  /** To be set to 1 or 0. */
  public AtomicInteger radioLink(String system) {
    return level(
        "iwf.radio.link.up", "Whether a radio system is reachable", Tags.of("system", system));
  }

  /** To be set to 1 or 0. */
  public AtomicInteger serverLink(String server) {
    return level(
        "iwf.mcptt.server.up", "Whether an MCPTT system answers", Tags.of("server", server));
  }

  /** Of a radio system that has left the settings, which would seem to be down for ever. */
  public void forget(String system) {
    for (String name : List.of("iwf.radio.link.up", "iwf.radio.keyed")) {
      registry.find(name).tag("system", system).meters().forEach(registry::remove);
    }
  }

  public AtomicInteger keyedChannels(String system) {
    return level(
        "iwf.radio.keyed", "Channels that we have keyed or asked for", Tags.of("system", system));
  }

  /** Counts drops by reason. It is called for each frame, so it looks each counter up once. */
  public Consumer<String> drops(String where) {
    Map<String, Counter> known =
        dropCounters.computeIfAbsent(where, unused -> new ConcurrentHashMap<>());
    return reason -> {
      Counter counter = known.get(reason);
      if (counter == null) {
        counter = dropped.withTags("where", where, "reason", reason);
        if (known.size() < MAX_DROP_REASONS) {
          known.put(reason, counter);
        }
      }
      counter.increment();
    };
  }

  public void adapterRestarted(String system, String cause) {
    restarts.withTags("system", system, "cause", cause).increment();
  }

  public void reloaded(boolean worked) {
    reloads.withTag("outcome", worked ? "applied" : "refused").increment();
  }

  public void fault(String where) {
    faults.withTag("where", where).increment();
  }

  public SignallingMeters signalling() {
    Consumer<String> drops = drops("sip");
    SipTap tap = records().sipTap();
    return new SignallingMeters() {
      @Override
      public SipTap tap() {
        return tap;
      }

      @Override
      public void refused(String method, int status, String reason) {
        refused
            .withTags("method", method, "status", Integer.toString(status), "reason", reason)
            .increment();
      }

      @Override
      public void dropped(String reason) {
        drops.accept(reason);
      }

      @Override
      public void authorised(String server, McpttId identity, boolean authorised) {
        authorisations
            .computeIfAbsent(
                Tags.of("server", server, "identity", identity.toString()),
                tags ->
                    level(
                        "iwf.ue.authorised", "1 while a gateway UE's identity is authorised", tags))
            .set(authorised ? 1 : 0);
      }

      @Override
      public void authorisationFailed(String server, String reason) {
        authorisationFailures.withTags("server", server, "reason", reason).increment();
      }
    };
  }

  AtomicInteger alertsActive() {
    return level("iwf.alerts.active", "Emergency alerts that nobody has cancelled", Tags.empty());
  }

  AtomicInteger alertDeliveriesPending() {
    return level(
        "iwf.alert.deliveries.pending",
        "Alerts, and news of them, still to be delivered",
        Tags.empty());
  }

  void alertEvent(String event) {
    alertEvents.withTag("event", event).increment();
  }

  void alertAttempt(Answer.Verdict verdict) {
    alertAttempts.withTag("outcome", label(verdict)).increment();
  }

  void callStarted() {
    calls.incrementAndGet();
  }

  void callEnded(CallEnd why, boolean hadStarted) {
    if (hadStarted) {
      calls.decrementAndGet();
    }
    callsEnded.withTag("cause", label(why)).increment();
  }

  void invitationFailed(Refusal why) {
    invitationsFailed.withTag("reason", label(why)).increment();
  }

  void transmission(@Nullable String system) {
    transmissions.withTag("system", system == null ? MCPTT : system).increment();
  }

  void accessTime(String system, String direction, boolean newCall, Duration time) {
    accessTime
        .withTags("system", system, "direction", direction, "call", newCall ? "new" : "running")
        .record(time);
  }

  void transmissionLost(String system, String direction, Loss why) {
    unheard.withTags("system", system, "direction", direction, "reason", label(why)).increment();
  }

  void privateCallFailed(Refusal why) {
    privateCallsFailed.withTag("reason", label(why)).increment();
  }

  void forwarded(Notice.Reason why) {
    forwardings.withTag("reason", label(why)).increment();
  }

  void regroup(String action) {
    regroups.withTag("action", action).increment();
  }

  void remoteRequest(String kind, String outcome) {
    remoteRequests.withTags("kind", kind, "outcome", outcome).increment();
  }

  void renegotiated() {
    renegotiations.withTags().increment();
  }

  void terminatorLost(String system) {
    terminatorsLost.withTag("system", system).increment();
  }

  void condition(Urgency before, Urgency now) {
    conditions.forEach(
        (urgency, count) ->
            count.addAndGet((urgency == now ? 1 : 0) - (urgency == before ? 1 : 0)));
  }

  void urgencyRefused(Refusal why) {
    urgenciesRefused.withTag("reason", label(why)).increment();
  }

  void membersAbsent(int count) {
    membersAbsent.withTags().increment(count);
  }

  void clash(String system) {
    clashes.withTag("system", system).increment();
  }

  void affiliation(boolean began) {
    affiliations.addAndGet(began ? 1 : -1);
  }

  static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private Meter.MeterProvider<Counter> counter(String name, String description) {
    return Counter.builder(name).description(description).withRegistry(registry);
  }

  private Meter.MeterProvider<Timer> histogram(String name, String description, int... millis) {
    return Timer.builder(name)
        .description(description)
        .serviceLevelObjectives(
            IntStream.of(millis).mapToObj(Duration::ofMillis).toArray(Duration[]::new))
        .withRegistry(registry);
  }

  private AtomicInteger level(String name, String description, Tags tags) {
    AtomicInteger level = new AtomicInteger();
    gauge(name, description, tags, level::get);
    return level;
  }

  private void gauge(String name, String description, Tags tags, IntSupplier value) {
    Gauge.builder(name, value::getAsInt).description(description).tags(tags).register(registry);
  }
}
