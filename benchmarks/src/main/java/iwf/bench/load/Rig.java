package iwf.bench.load;

import iwf.bench.Run;
import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.p25.P25System;
import iwf.lmr.api.Codec;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The gateway as a process, between the generator's phones and its P25 system. */
final class Rig implements AutoCloseable {
  private static final String SETTINGS =
      """
      gateway: {domain: %s}
      sip: {listen: "udp://%s:%d"}
      media: {address: %2$s, ports: 20000-29999}
      limits: {talk_paths: 2000}
      mcptt:
        county:
          address: udp://127.0.0.1:%d
          domain: %s
          participating: sip:server@%<s
          codecs: [amr-wb, pcmu]
      radios:
        p25:
          adapter: p25-issi
          listen: udp://%2$s:%d
          peer: udp://127.0.0.1:%d
          rfss: %s
          home: %s
          register_every: 10m
      groups:
      """;

  final Reactor reactor = new Reactor();
  final Phones phones;
  final Rfss rfss;
  final GatewayProcess gateway;
  final Jvm jvm;

  private final Path folder;

  /** Returns once every talkgroup is registered. */
  Rig(Run run, List<Group> groups, String... jvmOptions) throws Exception {
    String host = ownLoopback(1);
    var sip = new InetSocketAddress(host, FreePorts.one());
    var issi = new InetSocketAddress(host, FreePorts.one());
    this.folder = run.folder();
    this.phones = new Phones(reactor, sip);
    this.rfss = new Rfss(reactor, issi);
    List<CompletableFuture<Void>> registered =
        reactor.call(
            () ->
                groups.stream()
                    .filter(Group::onP25)
                    .map(group -> rfss.talkgroup(group.number()).registered)
                    .toList());
    String settings =
        SETTINGS.formatted(
            Phones.GATEWAY_DOMAIN,
            host,
            sip.getPort(),
            phones.sip.port(),
            Phones.DOMAIN,
            issi.getPort(),
            rfss.sip.port(),
            P25System.GATEWAY_NAME,
            P25System.NAME);
    Path gcLog = folder.resolve("gc.log");
    this.gateway =
        GatewayProcess.start(
            folder,
            settings + groups.stream().map(Group::settings).collect(Collectors.joining()),
            Stream.concat(Stream.of("-Xlog:gc*:file=" + gcLog), Stream.of(jvmOptions))
                .toArray(String[]::new));
    this.jvm = new Jvm(gateway.handle(), gcLog);
    reactor.await(Reactor.all(registered));
  }

  /** An address in 127/8 on which nobody else takes ports, since media needs thousands. */
  static String ownLoopback(int which) {
    long pid = ProcessHandle.current().pid();
    return "127." + which + "." + (pid >> 8 & 255) + "." + (pid & 255);
  }

  /**
   * Puts all of a chat group's members in its call. The first speaks this codec, and the rest
   * AMR-WB.
   */
  List<Phones.Phone> join(Group group, Codec first) throws Exception {
    List<Phones.Phone> members = new ArrayList<>();
    for (int i = 0; i < group.members(); i++) {
      int member = i;
      Phones.Phone phone =
          reactor.call(() -> phones.new Phone(group, member, member == 0 ? first : Codec.AMR_WB));
      reactor.finish(phone::call);
      members.add(phone);
    }
    return members;
  }

  /** Sets up the P25 side of a group's call. */
  Rfss.Talkgroup connect(Group group) throws Exception {
    Rfss.Talkgroup talkgroup = reactor.call(() -> rfss.talkgroup(group.number()));
    reactor.finish(talkgroup::call);
    return talkgroup;
  }

  @Override
  public void close() throws IOException {
    try (reactor) {
      gateway.close();
    } finally {
      Files.writeString(folder.resolve("gateway.log"), gateway.log() + "\n");
    }
  }
}
