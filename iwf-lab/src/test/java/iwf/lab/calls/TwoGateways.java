package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.PATIENCE;
import static org.junit.jupiter.api.Assertions.assertFalse;

import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.Idms;
import iwf.lmr.testkit.Authority;
import iwf.security.LocalKms;
import iwf.security.SharedKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * The county's gateway serves clients, and the town's attaches to it as a gateway UE. Each has its
 * own radio systems. After each test, nothing that either has said may hold a secret.
 */
abstract class TwoGateways {
  static final String GW1 = "sip:gw1@mcptt.example.com";
  static final String E5 = "sip:e5@mcptt.example.com";
  static final String M1 = "sip:m1@mcptt.example.com";
  private static final String PSI = "sip:iwf@mcptt.example.com";
  private static final String DISPATCH = "sip:dispatch@mcptt.example.com";

  /** A CSK or a PCK is made inside a gateway, so only its shape is known. Call-IDs are in (). */
  private static final Pattern KEY = Pattern.compile("(?<!\\()\\b\\p{XDigit}{32}|[\\w+/]{22}==");

  private static final String COMMON =
      """
      gateway: {domain: %s}
      sip: {%s}
      media: {address: 127.0.0.1, ports: %s}
      keys: keys
      %s
      """;

  private static final String COUNTY =
      """
      clients:
        cores: %s
        tokens: {issuer: %s, keys: idms.jwks.json}
        protect: %s
      groups:
        - id: sip:fire1@mcptt.example.com
          talkgroups: {p25: 1, ws: 7}
          gmk: {message_file: keys/fire1.iwf@mcptt.example.com.mikey}
          members: [sip:gw1@mcptt.example.com, sip:e5@mcptt.example.com, sip:m1@mcptt.example.com]
      users:
        - {id: sip:gw1@mcptt.example.com, client: true, units: {p25: 50, ws: 50}, may: [emergency, gateway-ue]}
        - {id: sip:e5@mcptt.example.com, client: true, units: {p25: 51}}
        - {id: sip:m1@mcptt.example.com, client: true, units: {ws: 61}}
        - {id: sip:dispatch@mcptt.example.com, units: {p25: 1000}}
        - {id: sip:chief@mcptt.example.com, units: {ws: 2000}}
      """;

  private static final String TOWN =
      """
      mcptt:
        county:
          address: %s
          domain: mcptt.example.com
          participating: sip:iwf@mcptt.example.com
          probe_interval: 500ms
          protect: %s
          gateway_ue:
            authorise_by: %s
            gateway: {mcptt_id: sip:gw1@mcptt.example.com, access_token_file: gw1.token, password_file: password}
            fronts:
              - {user: sip:engine5@lmr.example.org, mcptt_id: sip:e5@mcptt.example.com, access_token_file: e5.token}
              - {user: sip:medic1@lmr.example.org, mcptt_id: sip:m1@mcptt.example.com, access_token_file: m1.token}
      groups:
        - id: sip:fire1@mcptt.example.com
          talkgroups: {p25: 1, ws: 7}
          gmk: {message_file: keys/fire1.gw1@mcptt.example.com.mikey}
      users:
        - {id: sip:engine5@lmr.example.org, units: {p25: 51}}
        - {id: sip:medic1@lmr.example.org, units: {ws: 61}}
        - {id: sip:dispatch@mcptt.example.com, units: {p25: 1000}}
        - {id: sip:chief@mcptt.example.com, units: {ws: 2000}}
      """;

  private static final String VILLAGE =
      """
      mcptt:
        county:
          address: %s
          domain: mcptt.example.com
          participating: sip:iwf@mcptt.example.com
          protect: all
          gateway_ue:
            gateway: {mcptt_id: sip:gw2@mcptt.example.com, access_token_file: gw2.token}
            fronts: [{user: sip:engine6@village.example.org, mcptt_id: sip:e6@mcptt.example.com, access_token_file: e6.token}]
      groups:
        - id: sip:fire1@mcptt.example.com
          talkgroups: {p25: 1}
          gmk: {message_file: keys/fire1.gw2@mcptt.example.com.mikey}
      users:
        - {id: sip:engine6@village.example.org, units: {p25: 52}}
        - {id: sip:gw1@mcptt.example.com, units: {p25: 50}}
        - {id: sip:e5@mcptt.example.com, units: {p25: 51}}
      """;

  /** One gateway, its files and its radio systems. */
  final class Side {
    final Testbed systems = new Testbed("amr-wb");
    final Path folder;
    private final String domain;
    GatewayProcess gateway;
    String settings;

    Side(String name, String domain) throws IOException {
      this.folder = Files.createDirectory(root.resolve(name));
      this.domain = domain;
      sides.add(0, this);
    }

    private String common(String sip) {
      String usual = systems.settingsWithWebSocket();
      String radios = usual.substring(usual.indexOf("radios:"));
      return COMMON.formatted(domain, sip, systems.mediaPorts(), radios);
    }

    private String inClear() {
      return common("listen: [%s, %s]".formatted(address("udp"), address("tcp")));
    }

    private String overTls(Authority authority) throws Exception {
      Authority.Holder us = authority.issue(domain, "IP:127.0.0.1");
      secret(Files.readAllLines(us.key()).get(2));
      return common(
          "listen: %s, tls: {certificate: %s, private_key: %s, trust: %s}"
              .formatted(address("tls"), us.certificate(), us.key(), authority.certificate()));
    }

    private String address(String transport) {
      return transport + "://127.0.0.1:" + systems.sipPort();
    }

    /** Again, if it has been stopped. */
    void start() throws Exception {
      if (gateway != null) {
        gateway.close();
      }
      gateway = GatewayProcess.start(folder, settings, "-DIWF_LOG_LEVEL=TRACE");
      started.add(gateway);
      awaitLog("talkgroup 1 is registered", 1);
    }

    void awaitLog(String text, int times) throws Exception {
      // Without the optimising compiler, each authorisation takes seconds of MIKEY-SAKKE.
      gateway.awaitLog(text, times, PATIENCE.multipliedBy(3));
    }
  }

  @TempDir Path root;
  final Idms idms = new Idms();
  Side county;
  Side town;
  private final LocalKms kms = LocalKms.create("kms.example.com");
  private final SharedKey gmk = SharedKey.random(SharedKey.Purpose.GMK);

  /** The county's is last, so that the others can log off. */
  private final List<Side> sides = new ArrayList<>();

  private final List<GatewayProcess> started = new ArrayList<>();
  private final List<String> secrets = new ArrayList<>();

  @RegisterExtension
  final AfterTestExecutionCallback showLogs =
      context -> {
        if (context.getExecutionException().isPresent()) {
          started.forEach(gateway -> System.err.println(gateway.log() + "\n"));
        }
      };

  @BeforeEach
  void handOutKeysAndTokens() throws Exception {
    county = new Side("county", "mcptt.example.com");
    town = new Side("town", "lmr.example.org");
    secret(HexFormat.of().formatHex(gmk.key()));
    issue(county, PSI, DISPATCH);
    issue(town, GW1, E5, M1);
    idms.writeKeys(county.folder.resolve("idms.jwks.json"));
    Files.writeString(town.folder.resolve("password"), secret("open-sesame"));
    for (String user : List.of(GW1, E5, M1)) {
      writeToken(user, Duration.ofHours(1));
    }
  }

  private void issue(Side side, String... identities) throws Exception {
    Path keys = side.folder.resolve("keys");
    Instant now = Instant.now();
    for (Path file : kms.issue(keys, now, 2, identities)) {
      Pattern.compile("\\p{XDigit}{64,}")
          .matcher(Files.readString(file))
          .results()
          .forEach(number -> secret(number.group()));
    }
    kms.wrap(gmk, keys, "fire1", now, identities[0]);
  }

  /** Gives it back, and sees that it never shows. */
  synchronized String secret(String text) {
    secrets.add(text);
    return text;
  }

  String token(String user, Duration life) {
    String token = idms.token(user, life);
    secret(token.substring(token.lastIndexOf('.') + 1));
    return token;
  }

  Path tokenFile(String user) {
    return town.folder.resolve(user.replaceAll("sip:|@.*", "") + ".token");
  }

  void writeToken(String user, Duration life) throws IOException {
    Files.writeString(tokenFile(user), token(user, life) + "\n");
  }

  /** Makes both sides' settings, which a test may change before it starts them. */
  void configure(String method, String transport, String protect) throws Exception {
    Authority authority = transport.equals("tls") ? new Authority(root, "ca") : null;
    for (Side side : List.of(county, town)) {
      side.settings = authority == null ? side.inClear() : side.overTls(authority);
    }
    county.settings += COUNTY.formatted(town.address(transport), Idms.ISSUER, protect);
    town.settings += TOWN.formatted(county.address(transport), protect, method);
  }

  /** A second gateway UE, on TCP with all protection, whose radio 52 the town can dial. */
  Side addVillage() throws Exception {
    String gw2 = "sip:gw2@mcptt.example.com";
    String e6 = "sip:e6@mcptt.example.com";
    Side village = new Side("village", "village.example.org");
    village.settings = village.inClear() + VILLAGE.formatted(county.address("tcp"));
    issue(village, gw2, e6);
    Files.writeString(village.folder.resolve("gw2.token"), token(gw2, Duration.ofHours(1)));
    Files.writeString(village.folder.resolve("e6.token"), token(e6, Duration.ofHours(1)));

    // The county opens a private call's PCK as its callee.
    kms.issue(county.folder.resolve("keys"), Instant.now(), 2, e6);
    String cores = "[%s, %s]".formatted(town.address("tcp"), village.address("tcp"));
    county.settings =
        county
                .settings
                .replace(town.address("tcp"), cores)
                .replace("members: [", "members: [" + gw2 + ", ")
            + "  - {id: %s, client: true, may: [emergency, gateway-ue]}\n".formatted(gw2)
            + "  - {id: %s, client: true}\n".formatted(e6);
    town.settings += "  - {id: %s, units: {p25: 52}}\n".formatted(e6);
    return village;
  }

  /** Returns once the town's gateway has been authorised and affiliated so many times. */
  void awaitAttached(int times) throws Exception {
    town.awaitLog("sip:engine5@lmr.example.org is authorised at county", times);
    town.awaitLog("sip:medic1@lmr.example.org is authorised at county", times);
    town.awaitLog("sip:iwf@lmr.example.org is affiliated", times);
  }

  @AfterEach
  void stopAndLookForSecrets() throws Exception {
    List<String> said = new ArrayList<>();
    try {
      for (GatewayProcess gateway : started) {
        said.addAll(pagesOf(gateway));
      }
    } finally {
      for (Side side : sides) {
        if (side.gateway != null) {
          side.gateway.close();
        }
        side.systems.close();
      }
    }
    started.forEach(gateway -> said.add(gateway.log()));
    for (String text : said) {
      assertFalse(text.contains(" ERROR "), text);
      assertFalse(KEY.matcher(text).find(), text);
      secrets.forEach(secret -> assertFalse(text.contains(secret), () -> secret + " in " + text));
    }
  }

  private static List<String> pagesOf(GatewayProcess gateway) throws Exception {
    List<String> pages = new ArrayList<>();
    if (gateway.isRunning()) {
      for (String route : List.of("/metrics", "/health/live", "/health/ready")) {
        pages.add(gateway.get(route).body());
      }
    }
    return pages;
  }
}
