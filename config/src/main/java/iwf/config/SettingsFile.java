package iwf.config;

import iwf.config.Settings.Address;
import iwf.config.Settings.Admin;
import iwf.config.Settings.Gateway;
import iwf.config.Settings.Media;
import iwf.config.Settings.Radio;
import iwf.config.Settings.Server;
import iwf.config.Settings.Sip;
import iwf.core.capacity.Limits;
import iwf.core.directory.ClientRules;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.PrivateRules;
import iwf.core.directory.RadioSystem;
import iwf.core.directory.UserProfile;
import iwf.lmr.api.Dscp;
import iwf.security.KeyMaterial;
import iwf.security.Protection;
import iwf.security.TlsMaterial;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads and checks a settings file. It opens no socket and looks up no name. */
public final class SettingsFile {
  private static final int VERSION = 1;
  private static final Pattern PORT_RANGE =
      Pattern.compile("([0-9]{1,9})\\h*+[-\u2013]\\h*+([0-9]{1,9})");

  private final Path file;
  private final Findings findings;
  private final Identities identities = new Identities();
  private final Ports ports = new Ports();
  private final RadioIds radioIds = new RadioIds();

  SettingsFile(Path file, Findings findings) {
    this.file = file;
    this.findings = findings;
  }

  /**
   * Reads the file, and has the providers make an adapter for each radio system.
   *
   * @param environment what {@code ${NAME}} reads
   * @throws SettingsException with every fault, unless one stops the rest from being read
   */
  public static Settings read(Path file, Map<String, String> environment, Providers providers)
      throws SettingsException {
    Findings findings = new Findings(file);
    Node document = YamlTree.parse(SettingsText.read(file, findings), findings);
    return new SettingsFile(file, findings).settings(document, environment, providers);
  }

  Settings settings(Node document, Map<String, String> environment, Providers providers)
      throws SettingsException {
    Section root = Value.root(document, environment, findings).section();
    checkVersion(root.get("version"));
    // All are asked for first, so that what hangs on a misspelt section is not blamed for it.
    root.require("gateway", "{domain: lmr.example.org}");
    root.require("sip", "{listen: udp://127.0.0.1:5060}");
    root.require("media", "{address: 127.0.0.1, ports: 20000-20999}");
    List.of(
            "admin",
            "mcptt",
            "radios",
            "vocoders",
            "recording",
            "cluster",
            "groups",
            "users",
            "private_calls",
            "emergencies",
            "limits",
            "keys",
            "records",
            "log",
            "dscp",
            "clients")
        .forEach(root::get);

    root.finish();

    Optional<Gateway> gateway = gateway(root.get("gateway").section());
    Set<String> transports = new HashSet<>();
    Sip sip = sip(root.get("sip").section(), transports);
    Optional<Media> media = media(root.get("media").section());
    Optional<Admin> admin = new AdminReader(ports, new Secrets(file)).read(root.get("admin"));
    Secrets secrets = new Secrets(file);
    LinkReader links = new LinkReader(secrets);
    GatewayUeReader ues = new GatewayUeReader(identities, secrets, gateway.map(Gateway::identity));

    ClientsReader clientKeys = new ClientsReader(root.get("clients"), identities);
    ServerReader serverKeys = new ServerReader(identities, ports, transports, links, ues);
    List<Server> servers = serverKeys.read(root.get("mcptt"));
    Optional<Settings.Clients> clients =
        clientKeys.read(serverKeys, links, secrets, gateway.map(Gateway::identity));
    VocoderReader vocoders =
        new VocoderReader(root.get("vocoders"), providers.vocoders(), ports, file);
    List<Radio> radios =
        new RadioReader(providers.adapters(), identities, ports, radioIds, vocoders, file)
            .read(root.get("radios"));
    List<RadioSystem> systems = radios.stream().map(Radio::system).toList();
    MemberReader members = new MemberReader(identities, radioIds, systems);
    KeyMaterial keys = KeysReader.read(root.get("keys"), secrets);
    GmkReader gmks = new GmkReader(secrets, links, keys);
    Rosters rosters = new Rosters(file, identities, systems);
    List<GroupProfile> groups =
        new GroupReader(identities, radioIds, members, gmks, vocoders)
            .read(
                rosters.items(root.get("groups"), RosterKind.GROUPS),
                gateway.map(Gateway::identity));
    List<UserProfile> users =
        new UserReader(identities, radioIds, clientKeys)
            .read(rosters.items(root.get("users"), RosterKind.USERS));
    Section limits = root.get("limits").section();
    Limits capacity = LimitsReader.read(limits);
    ClientRules clientRules = clientKeys.rules(limits, gateway.map(Gateway::identity), groups);
    PrivateRules privateCalls =
        PrivateCallsReader.read(root.get("private_calls").section(), limits);
    Section emergencies = root.get("emergencies").section();
    gmks.readAdHoc(emergencies.get("adhoc_gmk"));
    Optional<String> adHocDomain = adHocDomain(emergencies, root.get("mcptt"), servers);

    Recording recording =
        Recording.read(
            root.get("recording").section(),
            file,
            gateway.map(Gateway::state).orElse(file),
            groups);
    Diagnostics diagnostics =
        Diagnostics.read(root.get("records").section(), root.get("log").section());
    Dscp dscp = dscp(root.get("dscp").section());
    Optional<Cluster> cluster = new ClusterReader(systems).read(root.get("cluster"), servers);
    ports.check(media);
    findings.throwIfFaulty();

    String domain = gateway.orElseThrow().domain();
    Directory directory = new Directory(domain, systems, groups, users, clientRules);
    members.checkRadios(directory);
    vocoders.check(directory, radios);
    ues.check(servers, directory);
    KeyNeeds needs =
        new KeyNeeds(
            keys, gateway.get().identity(), directory, systems, findings, root.get("keys").line());
    servers.forEach(needs::checkServer);
    clients.map(Settings.Clients::link).ifPresent(needs::checkClients);
    boolean protectsClients =
        clients.filter(one -> one.link().policy().protects(Protection.SPEECH)).isPresent();
    Gmks groupKeys =
        gmks.check(protectingSpeech(servers), protectsClients ? directory::mayBeClient : null);
    findings.throwIfFaulty();
    return new Settings(
        gateway.orElseThrow(),
        sip,
        media.orElseThrow(),
        admin.orElse(null),
        servers,
        clients.orElse(null),
        radios,
        vocoders.vocoders(),
        directory,
        privateCalls,
        capacity,
        adHocDomain.orElse(domain),
        keys,
        groupKeys,
        recording,
        cluster.orElse(null),
        diagnostics,
        dscp,
        new Digests(document),
        findings.warnings());
  }

  private static Map<String, String> protectingSpeech(List<Server> servers) {
    return servers.stream()
        .filter(server -> server.policy().protects(Protection.SPEECH))
        .collect(Collectors.toMap(Server::domain, server -> Value.quote(server.name())));
  }

  private static Optional<String> adHocDomain(Section keys, Value mcptt, List<Server> servers) {
    Value value = keys.get("adhoc_server");
    Optional<String> name = value.text();
    keys.finish();
    Optional<Server> server =
        servers.stream().filter(one -> name.equals(Optional.of(one.name()))).findFirst();
    // A system with a fault of its own is not among the servers.
    if (name.isPresent() && server.isEmpty() && !mcptt.isFaulty()) {
      value.reject("is not an MCPTT system", "use a name from the mcptt section, or leave it out");
    }
    return server.map(Server::domain);
  }

  private void checkVersion(Value value) throws SettingsException {
    int version = value.number(1, Integer.MAX_VALUE).orElse(VERSION);
    if (version > VERSION) {
      throw findings.fatal(
          value.line(),
          "the file is in version "
              + version
              + " of the format, and this gateway reads version "
              + VERSION,
          "upgrade the gateway");
    }
  }

  private Optional<Gateway> gateway(Section keys) {
    Optional<String> domain = identities.addDomain(keys.require("domain", "lmr.example.org"), null);
    Optional<McpttId> identity = identities.ours(keys.get("identity"), "iwf");
    Optional<Path> state = keys.get("state").pathBeside(file, "state");
    keys.finish();
    return domain.flatMap(
        name -> identity.flatMap(id -> state.map(folder -> new Gateway(name, id, folder))));
  }

  /** Also adds the {@code transports} that a server may use. */
  private Sip sip(Section keys, Set<String> transports) {
    List<Value> items = keys.require("listen", "udp://127.0.0.1:5060").nonEmptyList();
    List<Address> listen =
        items.stream().flatMap(item -> ports.listen(item, Addresses.SIP).stream()).toList();
    Optional<TlsMaterial> tls = TlsReader.read(keys.get("tls"), new Secrets(file));
    keys.finish();
    boolean allKnown = !listen.isEmpty() && listen.size() == items.size();
    TlsReader.checkListening(keys.get("tls"), listen);
    transports.addAll(allKnown ? listen.stream().map(Address::scheme).toList() : Addresses.SIP);
    return new Sip(listen, tls.orElse(null));
  }

  private static Optional<Media> media(Section keys) {
    Value host = keys.require("address", "127.0.0.1");
    Optional<InetAddress> address = host.lowerCase().flatMap(text -> Addresses.localIp(host, text));
    if (address.filter(InetAddress::isAnyLocalAddress).isPresent()) {
      address =
          host.refuse(
              "is the wildcard address, which peers cannot send to",
              "give the address at which they reach this machine");
    }
    Optional<PortRange> range = portRange(keys.require("ports", "20000-20999"));
    keys.finish();
    return address.flatMap(ip -> range.map(ports -> new Media(ip, ports.first(), ports.last())));
  }

  private static Dscp dscp(Section keys) {
    Dscp dscp =
        new Dscp(
            keys.get("voice").number(0, 63).orElse(Dscp.USUAL.voice()),
            keys.get("signalling").number(0, 63).orElse(Dscp.USUAL.signalling()));
    keys.finish();
    return dscp;
  }

  private record PortRange(int first, int last) {}

  private static Optional<PortRange> portRange(Value value) {
    return value
        .text()
        .flatMap(
            text -> {
              Matcher range = PORT_RANGE.matcher(text);
              if (!range.matches()) {
                return value.refuse("is not a range of ports", "write it like 20000-20999");
              }
              int first = Integer.parseInt(range.group(1));
              int last = Integer.parseInt(range.group(2));
              if (first < 1 || last > Addresses.MAX_PORT || first > last) {
                return value.refuse(
                    "is out of range",
                    "use ports from 1 to " + Addresses.MAX_PORT + ", the lower first");
              }
              int firstEven = first + first % 2;
              return firstEven >= last
                  ? value.refuse(
                      "does not hold an even port and the one above it", "widen the range")
                  : Optional.of(new PortRange(first, last));
            });
  }
}
