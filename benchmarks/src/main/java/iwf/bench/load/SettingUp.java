package iwf.bench.load;

import iwf.bench.Figure;
import iwf.bench.Run;
import iwf.lab.gateway.FreePorts;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Calls that are set up and released, in turns with Kamailio. */
public final class SettingUp {
  /** It keeps transactions, and no dialog. It reads no body, and sends none. */
  private static final String KAMAILIO =
      """
      debug=0
      log_stderror=yes
      children=2
      disable_tcp=yes
      enable_sctp=0
      auto_aliases=no
      dns=no
      rev_dns=no
      use_dns_cache=no
      disable_core_dump=yes
      listen=udp:127.0.0.1:%d
      loadmodule "tm.so"
      loadmodule "sl.so"
      loadmodule "textops.so"
      request_route {
        if (method == "ACK") {
          t_check_trans();
          exit;
        }
        append_to_reply("Contact: <sip:kamailio@127.0.0.1:%<d>\\r\\n");
        t_newtran();
        t_reply("200", "OK");
      }
      """;

  private SettingUp() {}

  public static List<Figure> measure(Run run) throws Exception {
    int rate = run.either(1000, 10);
    List<Group> groups = Group.prearranged(1, run.either(1000, 20));
    int port = FreePorts.one();
    try (Rig rig = new Rig(run, groups);
        Daemon kamailio = startKamailio(run, port)) {
      Reactor reactor = rig.reactor;
      Phones callers =
          new Phones(reactor, new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      Calls warm = reactor.call(() -> Calls.silent(reactor, rig.phones, groups));
      Calls ours = reactor.call(() -> Calls.silent(reactor, rig.phones, groups));
      Calls theirs = reactor.call(() -> Calls.silent(reactor, callers, groups));
      run.progress("warming up");
      for (int share : List.of(10, 5, 3, 2, 2)) {
        warm.hold(rate / share, run.either(6, 1));
      }
      theirs.hold(rate, 1);

      // For longer than SIP remembers a request.
      int seconds = run.either(45, 1);
      run.progress(rate + " calls a second, for " + seconds + " s");
      int repeats = reactor.call(rig.phones.sip::repeats);
      ours.hold(rate, seconds);
      Figure failed = ours.failures("Set-up: calls that failed at " + rate + " a second");
      Figure repeated =
          Figure.of(
              "Set-up: requests that were sent again",
              reactor.call(rig.phones.sip::repeats) - repeats,
              "");
      Figure length =
          Figure.of("Set-up: a whole call, p99", ours.lengths.millis(0.99), "ms")
              .noting(ours.lengths.toString());

      // Each is charged for the whole round, since it cleans up during the other's turn.
      Turns cost = new Turns();
      Turns costThere = new Turns();
      int turn = run.either(4, 1);
      for (int round = 1; round <= run.either(5, 1); round++) {
        run.progress("round " + round);
        double before = Cpu.micros(rig.gateway.handle());
        double beforeThere = Cpu.micros(kamailio.handle());
        int calls = ours.hold(rate, turn);
        int callsThere = theirs.hold(rate, turn);
        cost.add((Cpu.micros(rig.gateway.handle()) - before) / calls);
        costThere.add((Cpu.micros(kamailio.handle()) - beforeThere) / callsThere);
      }
      return List.of(
          cost.over(costThere).figure("Call set-up and release: CPU, to Kamailio's", "").atMost(3),
          cost.figure("Set-up: the gateway's", "us"),
          costThere.figure("Set-up: Kamailio's", "us"),
          failed,
          repeated,
          length,
          Figure.of(
              "Set-up: packets and notes that the records shed",
              rig.gateway.metric("iwf_dropped_total", "where=\"history\""),
              ""),
          theirs.failures("Set-up: calls that failed with Kamailio").atMost(Double.NaN),
          rig.jvm.longestPause("Set-up: the collector's longest pause"));
    }
  }

  private static Daemon startKamailio(Run run, int port) throws IOException {
    Path root = Daemon.unpacked("IWF_KAMAILIO");
    Path file = Files.writeString(run.folder().resolve("kamailio.cfg"), KAMAILIO.formatted(port));
    var command =
        new ProcessBuilder(
            root.resolve("usr/sbin/kamailio").toString(),
            "-DD",
            "-E",
            "-m",
            "512",
            "-f",
            file.toString(),
            "-Y",
            run.folder().toString(),
            "-L",
            Daemon.folderOf(root, "tm.so").toString());
    return new Daemon(command, run.folder().resolve("kamailio.log"));
  }
}
