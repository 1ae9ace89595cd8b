package iwf.server;

import iwf.config.GatewayUe;
import iwf.config.Settings;
import iwf.core.clients.BindingStore;
import iwf.core.directory.AnswerMode;
import iwf.core.directory.Directory;
import iwf.security.Keyring;
import iwf.security.Tls;
import iwf.server.tokens.TokenSources;
import iwf.sip.mcptt.ClientSettings;
import iwf.sip.mcptt.McpttPeer;
import iwf.sip.mcptt.ResourcePriorities;
import iwf.sip.mcptt.SignallingSettings;
import iwf.sip.mcptt.UeSettings;
import iwf.sip.stack.SipAddress;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Puts the settings file's words into signalling's. */
final class SignallingSetup {
  private SignallingSetup() {}

  static SignallingSettings of(Settings settings, Keyring keyring, @Nullable Tls tls) {
    TokenSources tokens = new TokenSources(settings.gateway().state());
    return new SignallingSettings(
        settings.gateway().identity(),
        settings.gateway().domain(),
        addresses(settings.sip().listen()),
        settings.media().address(),
        settings.servers().stream()
            .map(server -> peer(server, settings.directory(), tokens))
            .toList(),
        keyring,
        tls,
        settings.dscp().signalling());
  }

  static ClientSettings of(Settings.Clients clients, Directory directory, BindingStore store) {
    List<McpttPeer> cores =
        clients.link().addresses().stream()
            .map(
                core ->
                    peer(
                        clients.link(),
                        core.toString(),
                        List.of(core),
                        ClientSettings.NO_DOMAIN,
                        null))
            .toList();
    return new ClientSettings(
        cores, directory, clients.tokens()::userOf, store, InstantSource.system());
  }

  private static McpttPeer peer(Settings.Server server, Directory directory, TokenSources tokens) {
    GatewayUe ue = server.gatewayUe();
    return peer(
        server,
        server.name(),
        server.addresses(),
        server.domain(),
        ue == null ? null : gatewayUe(ue, directory, tokens));
  }

  private static McpttPeer peer(
      Settings.Server server,
      String name,
      List<Settings.Address> addresses,
      String domain,
      @Nullable UeSettings ue) {
    return new McpttPeer(
        name,
        addresses(addresses),
        domain,
        server.controlling(),
        server.participating(),
        server.otherHosts(),
        server.probeInterval(),
        server.sessionExpires(),
        server.codecs(),
        new ResourcePriorities(
            server.priorities().normal(),
            server.priorities().imminentPeril(),
            server.priorities().emergency()),
        server.policy(),
        ue);
  }

  private static UeSettings gatewayUe(GatewayUe ue, Directory directory, TokenSources tokens) {
    Function<GatewayUe.Account, UeSettings.Account> account =
        one ->
            new UeSettings.Account(
                one.ours(),
                one.mcpttId(),
                one.publicIdentity(),
                one.username(),
                one.password(),
                tokens.of(one),
                directory.privateCallsOf(one.ours()).answer() == AnswerMode.MANUAL,
                one.profileIndex());
    return new UeSettings(
        ue.byRegister(), account.apply(ue.gateway()), ue.fronted().stream().map(account).toList());
  }

  private static List<SipAddress> addresses(List<Settings.Address> all) {
    return all.stream()
        .map(
            address ->
                new SipAddress(
                    SipAddress.Transport.valueOf(address.scheme().toUpperCase(Locale.ROOT)),
                    address.host(),
                    address.port()))
        .toList();
  }
}
