package iwf.config;

import iwf.config.Settings.Address;
import iwf.config.Settings.Priorities;
import iwf.config.Settings.Server;
import iwf.security.LinkPolicy;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The {@code mcptt} section. */
final class ServerReader {
  private static final List<String> CODECS =
      List.of("amr-wb", "amr-wb-octet-aligned", "pcmu", "pcma");

  /** In kbit/s, by mode (TS 26.201 table 1a). */
  private static final List<String> AMR_RATES =
      List.of("6.60", "8.85", "12.65", "14.25", "15.85", "18.25", "19.85", "23.05", "23.85");

  private static final Duration USUAL_PROBE = Duration.ofSeconds(5);

  /** RFC 4028 4 allows no less. */
  private static final Duration MIN_SESSION = Duration.ofSeconds(90);

  /** Unlike an MCPTT ID, a service identity may have no user, and keeps its port and parameters. */
  private static final Pattern SERVICE_IDENTITY =
      Pattern.compile(
          "(?=.{1,255}$)(?!.*%(?!\\p{XDigit}{2}))"
              + "(?i:sips?):(?:[\\w.!~*'()&=+$,;?/%-]++@)?(?:[\\w.-]++|\\[[0-9A-Fa-f:.]++])"
              + "(?::[0-9]{1,5})?"
              + "(?:;[\\w.!~*'()&+$:/%-]++(?:=[\\w.!~*'()&+$:/%-]++)?)*+");

  /** A namespace and a priority (RFC 4412 3.1). */
  private static final Pattern RESOURCE_PRIORITY =
      Pattern.compile("[\\w!%*+`'~-]{1,64}\\.[\\w!%*+`'~-]{1,64}");

  private final Identities identities;
  private final Ports ports;
  private final Set<String> transports;
  private final LinkReader links;
  private final GatewayUeReader ues;

  /** {@code transports} are the schemes that the gateway listens on. */
  ServerReader(
      Identities identities,
      Ports ports,
      Set<String> transports,
      LinkReader links,
      GatewayUeReader ues) {
    this.ues = ues;
    this.links = links;
    this.identities = identities;
    this.ports = ports;
    this.transports = transports;
  }

  List<Server> read(Value mcptt) {
    List<Server> servers = new ArrayList<>();
    mcptt.section().named().forEach(entry -> server(entry).ifPresent(servers::add));
    if (mcptt.isFaulty()) {
      identities.someDomainIsUnknown();
    }
    return List.copyOf(servers);
  }

  private Optional<Server> server(Value entry) {
    Section keys = entry.section();
    List<Address> addresses = addresses(keys.require("address", "udp://192.0.2.1:5060"));
    Optional<String> domain =
        identities.addDomain(keys.require("domain", "mcptt.example.com"), entry.key());
    Optional<String> controlling = serviceIdentity(keys.get("controlling"));
    Optional<String> participating = serviceIdentity(keys.get("participating"));
    List<String> otherHosts = otherHosts(keys);
    Duration probe =
        keys.get("probe_interval")
            .duration(Duration.ofMillis(100), Duration.ofHours(1))
            .orElse(USUAL_PROBE);
    Duration session = sessionExpires(keys);
    List<String> codecs = codecs(keys);
    int amrMode = amrMode(keys);
    Value ueValue = keys.get("gateway_ue");
    boolean asUe = ueValue.isPresent();
    GatewayUe ue = asUe ? ues.read(ueValue, domain).orElse(null) : null;
    boolean talkerInRequest = namesTalker(keys.get("talker_in_floor_request"), asUe, Value::flag);
    boolean callAsTalker =
        namesTalker(
            keys.get("call_as"),
            asUe,
            value -> value.oneOf(List.of("talker", "gateway")).map("talker"::equals));
    Priorities priorities = priorities(keys.get("resource_priority"));
    LinkPolicy policy =
        asUe ? links.ofClients(keys, LinkReader.asserts(keys.get("asserts"))) : links.ofPeer(keys);
    TlsReader.checkPeer(keys.get("address"), addresses, keys.get("tls_name"));
    keys.finish();

    Optional<String> either = controlling.or(() -> participating);
    if (either.isEmpty() && !keys.get("participating").isFaulty()) {
      keys.get("controlling")
          .fault(
              entry.path() + " has neither controlling nor participating",
              "add the system's public service identity, as in controlling: sip:controlling@mcptt.example.com");
    }
    if (domain.isEmpty() || either.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Server(
            entry.key(),
            addresses,
            domain.get(),
            either.get(),
            participating.orElse(either.get()),
            otherHosts,
            probe,
            session,
            codecs,
            amrMode,
            talkerInRequest,
            callAsTalker,
            priorities,
            policy,
            ue));
  }

  /** A client speaks only in its own name. */
  private static boolean namesTalker(
      Value value, boolean asUe, Function<Value, Optional<Boolean>> reading) {
    boolean names = reading.apply(value).orElse(!asUe);
    if (names && asUe) {
      value.reject("cannot work with gateway_ue, where a group's leg has one name", "remove it");
    }
    return names;
  }

  /**
   * The keys that {@code clients} shares with a server. SIP cores have no domain, and get no
   * probes. The service identity, for each function, is our own.
   */
  Server ofClients(Section keys, List<Address> cores, String identity, LinkPolicy policy) {
    return new Server(
        "clients",
        cores,
        "",
        identity,
        identity,
        otherHosts(keys),
        USUAL_PROBE,
        sessionExpires(keys),
        codecs(keys),
        amrMode(keys),
        false,
        false,
        priorities(keys.get("resource_priority")),
        policy,
        null);
  }

  List<Address> addresses(Value list) {
    return distinct(list.nonEmptyList(), this::address);
  }

  private static List<String> otherHosts(Section keys) {
    return distinct(
        keys.get("other_hosts").list(),
        item -> item.lowerCase().flatMap(host -> Addresses.host(item, host)));
  }

  private static Duration sessionExpires(Section keys) {
    return keys.get("session_expires")
        .duration(MIN_SESSION, Duration.ofHours(24))
        .orElse(Duration.ofMinutes(30));
  }

  private static List<String> codecs(Section keys) {
    List<String> codecs = distinct(keys.get("codecs").nonEmptyList(), item -> item.oneOf(CODECS));
    return codecs.isEmpty() ? CODECS.subList(0, 2) : codecs;
  }

  private static int amrMode(Section keys) {
    return amrMode(keys.get("amr_mode")).orElse(AMR_RATES.indexOf("12.65"));
  }

  private Optional<Address> address(Value value) {
    Optional<Address> address = ports.peer(value, Addresses.SIP);
    address
        .map(Address::scheme)
        .filter(scheme -> !transports.contains(scheme))
        .ifPresent(
            scheme ->
                value.reject(
                    "needs " + scheme + ", which sip.listen lacks",
                    "add a " + scheme + ":// address there"));
    return address;
  }

  private static Optional<String> serviceIdentity(Value value) {
    return value
        .text()
        .flatMap(
            text ->
                SERVICE_IDENTITY.matcher(text).matches()
                    ? Optional.of(text)
                    : value.refuse("is not a SIP URI", "write it like sip:name@mcptt.example.com"));
  }

  private static Priorities priorities(Value value) {
    Section keys = value.section();
    Priorities priorities =
        new Priorities(
            priority(keys.get("normal")).orElse("mcpttp.0"),
            priority(keys.get("imminent_peril")).orElse("mcpttp.10"),
            priority(keys.get("emergency")).orElse("mcpttp.15"));
    keys.finish();
    // A value that stood for two would make ordinary calls look like emergencies.
    if (Stream.of(priorities.normal(), priorities.imminentPeril(), priorities.emergency())
            .distinct()
            .count()
        < 3) {
      value.fault(
          value.path() + " has one value for two kinds of call",
          "give normal, imminent_peril and emergency a value each");
    }
    return priorities;
  }

  private static Optional<String> priority(Value value) {
    return value
        .lowerCase()
        .flatMap(
            text ->
                RESOURCE_PRIORITY.matcher(text).matches()
                    ? Optional.of(text)
                    : value.refuse(
                        "is not a Resource-Priority value",
                        "write a namespace, a dot and a priority, like mcpttp.15"));
  }

  private static Optional<Integer> amrMode(Value value) {
    return value
        .text()
        .flatMap(
            text -> {
              if (text.matches("[0-9]{1,2}\\.[0-9]{1,4}")) {
                for (int mode = 0; mode < AMR_RATES.size(); mode++) {
                  if (new BigDecimal(AMR_RATES.get(mode)).compareTo(new BigDecimal(text)) == 0) {
                    return Optional.of(mode);
                  }
                }
              }
              return value.refuse(
                  "is not an AMR-WB bit rate", "use one of: " + String.join(", ", AMR_RATES));
            });
  }

  private static <T> List<T> distinct(List<Value> items, Function<Value, Optional<T>> reading) {
    Set<T> all = new LinkedHashSet<>();
    for (Value item : items) {
      if (reading.apply(item).filter(value -> !all.add(value)).isPresent()) {
        item.reject("is listed twice", "keep one of them");
      }
    }
    return List.copyOf(all);
  }
}
