package iwf.bench.load;

import iwf.bench.Figure;
import iwf.bench.Report;
import iwf.bench.Run;
import iwf.lmr.api.Codec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Many calls, after which the gateway must hold what it held before. One in twenty has a second of
 * speech: half of those from a phone to P25, and half from P25 to a phone that the gateway invites.
 */
public final class Soak {
  private static final int SILENT_GROUPS = 400;
  private static final int SPOKEN_GROUPS = 60;
  private static final int CALLS_A_MINUTE = 3334;
  private static final int SPOKEN_SHARE = 40;

  /** SIP remembers a request for 32 s. */
  static final Duration LINGER = Duration.ofSeconds(36);

  /** A leak of 21 octets in each of 100,000 calls would exceed it. */
  private static final double SLACK_MB = 2;

  private record Holdings(
      double heap, double direct, double sockets, double threads, double dialogs, double ports) {}

  private final Run run;
  private final Rig rig;
  private final Speech toRadio = Speech.of(50, Codec.AMR_WB, Codec.IMBE);
  private final Speech toPhone = Speech.of(50, Codec.IMBE, Codec.AMR_WB);
  private Tally tally = new Tally();

  private final int callsAMinute;

  private Soak(Run run, Rig rig, int callsAMinute) {
    this.callsAMinute = callsAMinute;
    this.run = run;
    this.rig = rig;
  }

  /** 100,000 calls in 30 minutes. */
  public static List<Figure> measure(Run run) throws Exception {
    return measure(run, 30, CALLS_A_MINUTE);
  }

  /** As many in four minutes. It finds what leaks with each call, and not what leaks with time. */
  public static List<Figure> measureQuickly(Run run) throws Exception {
    return measure(run, 4, 25_000);
  }

  /** Two minutes, with Netty watching every buffer. */
  public static List<Figure> measureParanoid(Run run) throws Exception {
    return measure(run, 2, CALLS_A_MINUTE, "-Dio.netty.leakDetection.level=paranoid");
  }

  private static List<Figure> measure(Run run, int minutes, int callsAMinute, String... options)
      throws Exception {
    List<Group> groups =
        IntStream.rangeClosed(1, SILENT_GROUPS + 2 * SPOKEN_GROUPS)
            .mapToObj(number -> Group.prearranged(number, number > SPOKEN_GROUPS ? "30s" : "1s"))
            .toList();
    String[] tracked =
        Stream.concat(Stream.of("-XX:NativeMemoryTracking=summary"), Stream.of(options))
            .toArray(String[]::new);
    try (Rig rig = new Rig(run, groups, tracked)) {
      Soak soak = new Soak(run, rig, callsAMinute);
      // Caches, pools and classes fill first.
      soak.load(groups, run.either(1, 0));
      Holdings before = soak.holdings();
      List<Figure> figures = new ArrayList<>(soak.load(groups, run.either(minutes, 0)).get());
      figures.addAll(compare(before, soak.holdings()));
      if (options.length > 0) {
        // Netty tells of a leak only when it next allocates, after the collection.
        soak.load(groups, 0);
        figures.add(
            Figure.of("Buffers that Netty saw leak", rig.gateway.count("LEAK:"), "").atMost(0));
      }
      figures.add(
          Figure.of("Faults inside the gateway", rig.gateway.metric("iwf_faults_total"), "")
              .atMost(0));
      return figures;
    }
  }

  /** Zero minutes is a moment. The figures are for a caller who is not just warming up. */
  private Supplier<List<Figure>> load(List<Group> groups, int minutes) throws Exception {
    Reactor reactor = rig.reactor;
    tally = new Tally();
    Calls fromRadios =
        reactor.call(() -> spoken(groups.subList(0, SPOKEN_GROUPS), this::fromRadio));
    Calls fromPhones =
        reactor.call(
            () -> spoken(groups.subList(SPOKEN_GROUPS, 2 * SPOKEN_GROUPS), this::fromPhone));
    Calls silent =
        reactor.call(
            () ->
                Calls.silent(
                    reactor, rig.phones, groups.subList(2 * SPOKEN_GROUPS, groups.size())));
    Duration round = Duration.ofSeconds(minutes == 0 ? 2 : 60);
    int calls = (int) (callsAMinute * round.toSeconds() / 60);
    int spoken = calls / SPOKEN_SHARE;
    for (int minute = 1; minute <= Math.max(1, minutes); minute++) {
      reactor.finish(
          () ->
              CompletableFuture.allOf(
                  fromRadios.place(spoken, round),
                  fromPhones.place(spoken, round),
                  silent.place(calls - 2 * spoken, round)));
      int ended = silent.lengths.count() + fromRadios.lengths.count() + fromPhones.lengths.count();
      run.progress("%d calls, %d frames lost".formatted(ended, tally.lost()));
    }
    return () ->
        List.of(
            silent.failures("Silent calls that failed"),
            fromRadios.failures("Radios' calls that failed"),
            fromPhones.failures("Phones' calls that failed"),
            tally.loss("Frames lost"));
  }

  private Calls spoken(
      List<Group> groups, BiFunction<Phones.Phone, Rfss.Talkgroup, CompletableFuture<Void>> call) {
    List<Supplier<CompletableFuture<Void>>> calls = new ArrayList<>();
    for (Group group : groups) {
      Phones.Phone phone = rig.phones.new Phone(group, 0, Codec.AMR_WB);
      calls.add(() -> call.apply(phone, rig.rfss.talkgroup(group.number())));
    }
    return new Calls(rig.reactor, calls);
  }

  private CompletableFuture<Void> fromRadio(Phones.Phone phone, Rfss.Talkgroup radio) {
    return radio
        .call()
        .thenCompose(up -> talk(radio, phone.ear, toPhone))
        .thenCompose(heard -> radio.clear())
        .thenCompose(cleared -> phone.released());
  }

  private CompletableFuture<Void> fromPhone(Phones.Phone phone, Rfss.Talkgroup radio) {
    return phone
        .call()
        .thenCompose(up -> talk(phone, radio.ear, toRadio))
        .thenCompose(heard -> phone.hangUp())
        .thenCompose(released -> radio.clear());
  }

  private CompletableFuture<Void> talk(Mouth mouth, Ear ear, Speech speech) {
    return new Talk(rig.reactor, mouth, List.of(ear), speech, tally).at(System.nanoTime()).over;
  }

  private Holdings holdings() throws Exception {
    Thread.sleep(run.brief() ? 0 : LINGER.toMillis());
    // The HTTP server starts a worker for each of its first few requests.
    for (int i = 0; i < 8; i++) {
      rig.gateway.get("/metrics");
    }

    // First, since jcmd starts a thread.
    double heap = rig.jvm.liveBytes() / 1e6;
    return new Holdings(
        heap,
        rig.jvm.directBytes() / 1e6,
        (double) rig.jvm.sockets(),
        rig.gateway.metric("jvm_threads_live_threads"),
        rig.gateway.metric("iwf_sip_dialogs"),
        rig.gateway.metric("iwf_media_port_pairs"));
  }

  private static List<Figure> compare(Holdings before, Holdings after) {
    return List.of(
        growth("Live heap", before.heap(), after.heap(), "MB").atMost(SLACK_MB),
        growth("Direct memory", before.direct(), after.direct(), "MB").atMost(SLACK_MB),
        growth("Sockets", before.sockets(), after.sockets(), "").atMost(0),
        growth("Threads", before.threads(), after.threads(), "").atMost(0),
        growth("Dialogs", before.dialogs(), after.dialogs(), "").atMost(0),
        growth("Media port pairs", before.ports(), after.ports(), "").atMost(0));
  }

  private static Figure growth(String what, double before, double after, String unit) {
    return Figure.of(what + ", growth", after - before, unit)
        .noting("from " + Report.number(before) + " to " + Report.number(after));
  }
}
