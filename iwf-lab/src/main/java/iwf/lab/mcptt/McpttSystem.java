package iwf.lab.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.PrivateSwitchboard;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.lab.site.Event;
import iwf.lab.site.Site;
import iwf.security.Keyring;
import iwf.security.LinkPolicy;
import iwf.security.SharedKey;
import iwf.sip.mcptt.McpttPeer;
import iwf.sip.mcptt.McpttSignalling;
import iwf.sip.mcptt.ResourcePriorities;
import iwf.sip.mcptt.SignallingMeters;
import iwf.sip.mcptt.SignallingSettings;
import iwf.sip.stack.SipAddress;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A simulated MCPTT server on loopback, peered with one gateway. Any thread may call it.
 *
 * <pre>{@code
 * try (McpttSystem mcptt = McpttSystem.start(port, gatewayPort, "amr-wb")) {
 *   ServerGroup fire = mcptt.group("fire1");
 *   Phone alice = mcptt.phone("alice", McpttId.of("sip:ems@lmr.example.org"));
 *   // Start a gateway whose domain is GATEWAY_DOMAIN, and whose server is at the port.
 *   Reception heard = fire.awaitHeard(Duration.ofSeconds(10));
 * }
 * }</pre>
 *
 * <p>It shares its wire formats with the gateway, so it cannot vouch for them.
 */
public final class McpttSystem implements AutoCloseable {
  public static final String DOMAIN = "mcptt.example.com";

  /** For the gateway's {@code controlling} setting. */
  public static final String IDENTITY = "sip:server@" + DOMAIN;

  public static final String GATEWAY_DOMAIN = "lmr.example.org";

  private static final List<String> ONE_NODE = List.of("127.0.0.1");

  private static final Logger log = LoggerFactory.getLogger(McpttSystem.class);

  private record Membership(McpttId user, McpttId group) {}

  private final Site site = new Site("the MCPTT system");
  private final Map<McpttId, ServerGroup> groups = new ConcurrentHashMap<>();
  private final Map<Membership, Phone> phones = new ConcurrentHashMap<>();
  private final Map<McpttId, PrivatePhone> privatePhones = new ConcurrentHashMap<>();
  private final McpttSignalling signalling;
  private final AlertConsole alerts;

  /** What it protects its link with. Every group has the same GMKs. */
  public record Keys(LinkPolicy policy, List<SharedKey> gmks, Keyring keyring) {
    public static final Keys NONE = new Keys(LinkPolicy.PLAIN, List.of(), Keyring.EMPTY);
  }

  private McpttSystem(SignallingSettings settings, List<SharedKey> gmks) throws IOException {
    Requests requests = new Requests();
    this.signalling = McpttSignalling.open(settings, requests);
    this.alerts = new AlertConsole(site, signalling.alerts());
    signalling.useGroupKeys(invitation -> gmks);
    signalling.serveAlerts(alerts);
    signalling.start(requests, requests);
  }

  /**
   * Listens on UDP and TCP. After {@link #close}, the same port makes a restart that forgets all.
   *
   * @param codec what it offers, as the settings file names it
   */
  public static McpttSystem start(int port, int gatewayPort, String codec) throws IOException {
    return start(port, gatewayPort, codec, Keys.NONE);
  }

  public static McpttSystem start(int port, int gatewayPort, String codec, Keys keys)
      throws IOException {
    return start(DOMAIN, port, GATEWAY_DOMAIN, ONE_NODE, gatewayPort, codec, keys);
  }

  /** For a cluster. It sends to the first of these hosts that answers. */
  public static McpttSystem start(int port, List<String> nodes, int gatewayPort, String codec)
      throws IOException {
    return start(DOMAIN, port, GATEWAY_DOMAIN, nodes, gatewayPort, codec, Keys.NONE);
  }

  /** With the domains exchanged, a second system can stand in for the gateway. */
  static McpttSystem start(
      String domain, int port, String gatewayDomain, int gatewayPort, String codec)
      throws IOException {
    return start(domain, port, gatewayDomain, ONE_NODE, gatewayPort, codec, Keys.NONE);
  }

  private static McpttSystem start(
      String domain,
      int port,
      String gatewayDomain,
      List<String> nodes,
      int gatewayPort,
      String codec,
      Keys keys)
      throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    String host = loopback.getHostAddress();
    String iwf = "sip:iwf@" + gatewayDomain;
    McpttPeer gateway =
        new McpttPeer(
            "gateway",
            nodes.stream().map(node -> new SipAddress(Transport.UDP, node, gatewayPort)).toList(),
            gatewayDomain,
            iwf,
            iwf,
            List.of(),
            Duration.ofSeconds(5),
            Duration.ofMinutes(30),
            List.of(codec),
            ResourcePriorities.USUAL,
            keys.policy());
    List<SipAddress> listen =
        List.of(
            new SipAddress(Transport.UDP, host, port), new SipAddress(Transport.TCP, host, port));
    return new McpttSystem(
        new SignallingSettings(
            McpttId.of(IDENTITY), domain, listen, loopback, List.of(gateway), keys.keyring()),
        keys.gmks());
  }

  /** The identity of one of its users or groups. */
  public static McpttId id(String name) {
    return McpttId.of("sip:" + name + "@" + DOMAIN);
  }

  /** Every name in its domain is a group, which the gateway may affiliate to and call. */
  public ServerGroup group(String name) {
    return groups.computeIfAbsent(id(name), id -> new ServerGroup(site, signalling, id));
  }

  /** Switches a phone on, if it is not. Invitations to any other are declined. */
  public Phone phone(String name, McpttId group) {
    return phones.computeIfAbsent(
        new Membership(id(name), group), key -> new Phone(site, signalling, key.user(), group));
  }

  /** Switches a phone on, if it is not. Private calls and notices to any other get 404. */
  public PrivatePhone privatePhone(String name) {
    return privatePhone(id(name));
  }

  PrivatePhone privatePhone(McpttId user) {
    return privatePhones.computeIfAbsent(user, id -> new PrivatePhone(site, signalling, id));
  }

  /** Its thread and its media sockets. */
  public Site site() {
    return site;
  }

  public AlertConsole alerts() {
    return alerts;
  }

  /** Adds a listener, which must not block. */
  public void onEvent(Consumer<Event> listener) {
    site.onEvent(listener);
  }

  /** Ends its calls and subscriptions. The port is free when this returns. */
  @Override
  public void close() {
    signalling.stop().toCompletableFuture().join();
    site.close();
  }

  private final class Requests implements Switchboard, PrivateSwitchboard, SignallingMeters {
    @Override
    public DialogEvents invited(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog) {
      McpttId invitee = invitation.invitee();
      if (invitee == null) {
        return group(invitation.group().user()).invited(invitation, offer, dialog);
      }
      Phone phone = phones.get(new Membership(invitee, invitation.group()));
      if (phone == null) {
        dialog.refuse(Refusal.DECLINED);
        return DialogEvents.IGNORED;
      }
      return phone.invited(invitation, offer, dialog);
    }

    @Override
    public DialogEvents called(
        PrivateInvitation invitation, RemoteMedia offer, PrivateDialog dialog) {
      List<McpttId> callees = Objects.requireNonNullElse(invitation.callees(), List.of());
      PrivatePhone phone = callees.size() == 1 ? privatePhones.get(callees.get(0)) : null;
      if (phone == null) {
        dialog.refuse(Refusal.CALLEE_NOT_FOUND);
        return DialogEvents.IGNORED;
      }
      return phone.called(invitation, offer, dialog);
    }

    @Override
    public void received(Notice notice, PrivateSwitchboard.Reply reply) {
      PrivatePhone phone = privatePhones.get(notice.recipient());
      if (phone == null) {
        reply.refuse(Refusal.CALLEE_NOT_FOUND);
      } else {
        reply.accept();
        phone.received(notice);
      }
    }

    @Override
    public void publish(
        McpttId group,
        McpttId user,
        @Nullable Set<String> clients,
        @Nullable String publicationId,
        Switchboard.Reply reply) {
      reply.accept();
      site.execute(() -> group(group.user()).publish(user, clients, publicationId));
    }

    @Override
    public void watch(McpttId group, McpttId user, Watcher watcher, Switchboard.Reply reply) {
      reply.accept();
      site.execute(() -> group(group.user()).watch(watcher));
    }

    @Override
    public void unwatch(McpttId group, McpttId user, Watcher watcher) {
      site.execute(() -> group(group.user()).unwatch(watcher));
    }

    @Override
    public void serverChanged(String server, boolean up) {}

    @Override
    public void refused(String method, int status, String reason) {
      log.debug("Refused the gateway's {} with {}: {}", method, status, reason);
    }

    @Override
    public void dropped(String reason) {
      log.debug("Dropped a message: {}", reason);
    }
  }
}
