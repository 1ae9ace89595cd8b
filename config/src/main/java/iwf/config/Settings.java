package iwf.config;

import iwf.core.capacity.Limits;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.PrivateRules;
import iwf.core.directory.RadioSystem;
import iwf.lmr.api.Dscp;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.Vocoder;
import iwf.security.AccessTokens;
import iwf.security.KeyMaterial;
import iwf.security.LinkPolicy;
import iwf.security.Secret;
import iwf.security.TlsMaterial;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A settings file that has passed every check, with its defaults filled in.
 *
 * @param admin null if there is to be no HTTP server
 * @param clients null unless we serve any
 * @param vocoders those of plugins, not yet started
 * @param adHocDomain whose controlling function takes radios' ad hoc alerts: ours, or a server's
 * @param keys what MIKEY-SAKKE works with
 * @param warnings what is legal but doubtful, each as {@code FILE:LINE: cause. Remedy.}
 */
public record Settings(
    Gateway gateway,
    Sip sip,
    Media media,
    @Nullable Admin admin,
    List<Server> servers,
    @Nullable Clients clients,
    List<Radio> radios,
    List<Vocoder> vocoders,
    Directory directory,
    PrivateRules privateCalls,
    Limits limits,
    String adHocDomain,
    KeyMaterial keys,
    Gmks gmks,
    Recording recording,
    @Nullable Cluster cluster,
    Diagnostics diagnostics,
    Dscp dscp,
    Digests digests,
    List<String> warnings) {

  /** The MCPTT systems, and our clients as if they were one more. */
  public List<Server> links() {
    return Stream.concat(servers.stream(), Stream.ofNullable(clients).map(Clients::link)).toList();
  }

  /**
   * Who we are.
   *
   * @param domain in lower case
   * @param state absolute; the folder need not exist
   */
  public record Gateway(String domain, McpttId identity, Path state) {}

  /** Where SIP is served. Each host is an IP address. */
  public record Sip(List<Address> listen, @Nullable TlsMaterial tls) {}

  /** Where voice and floor control are served. The range holds an even port and the one above. */
  public record Media(InetAddress address, int firstPort, int lastPort) {}

  /**
   * Where HTTP is served, and to whom.
   *
   * @param tls null for plain HTTP, which is on loopback
   * @param tokens empty if the gateway is to make one
   */
  public record Admin(InetSocketAddress listen, @Nullable TlsMaterial tls, List<Token> tokens) {
    /** The name of {@code admin.token}, and of a token that the gateway makes. */
    public static final String MAIN_TOKEN = "admin";

    /** A viewer sees and listens. An operator also acts and talks. */
    public enum Role {
      VIEWER,
      OPERATOR
    }

    /** The name stands for its holder in the audit trail. */
    public record Token(String name, Role role, Secret secret) {}

    public Address url() {
      return new Address(
          tls == null ? "http" : "https", listen.getAddress().getHostAddress(), listen.getPort());
    }
  }

  /**
   * A transport address.
   *
   * @param scheme {@code udp}, {@code tcp} or {@code tls}
   * @param host a name in lower case, or an IP address with no brackets
   */
  public record Address(String scheme, String host, int port) {
    @Override
    public String toString() {
      return scheme + "://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
  }

  /**
   * An MCPTT system that we peer with.
   *
   * @param addresses in order of preference
   * @param otherHosts may also send to us
   * @param codecs in order of preference: {@code amr-wb}, {@code amr-wb-octet-aligned}, {@code
   *     pcmu}, {@code pcma}
   * @param amrMode the AMR-WB mode that we encode at, from 0 (6.60 kbit/s) to 8 (23.85 kbit/s)
   * @param callAsTalker our INVITE names the radio as the caller, not the gateway
   * @param gatewayUe null if it knows us as a server
   */
  public record Server(
      String name,
      List<Address> addresses,
      String domain,
      String controlling,
      String participating,
      List<String> otherHosts,
      Duration probeInterval,
      Duration sessionExpires,
      List<String> codecs,
      int amrMode,
      boolean talkerInFloorRequest,
      boolean callAsTalker,
      Priorities priorities,
      LinkPolicy policy,
      @Nullable GatewayUe gatewayUe) {}

  /**
   * The MCPTT clients that we serve.
   *
   * @param link as if they were one system, with an address for each SIP core
   */
  public record Clients(Server link, AccessTokens tokens) {}

  /** An MCPTT system's Resource-Priority values (RFC 4412), in lower case. */
  public record Priorities(String normal, String imminentPeril, String emergency) {}

  /**
   * A radio system. Gains are in dB.
   *
   * @param adapters gives a new one each time, not yet started
   */
  public record Radio(
      RadioSystem system,
      String adapterName,
      Supplier<RadioAdapter> adapters,
      double gainFromRadio,
      double gainToRadio) {}
}
