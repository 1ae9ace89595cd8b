package iwf.server;

import iwf.config.Settings;
import iwf.security.Keyring;
import iwf.sip.mcptt.McpttPeer;
import iwf.sip.mcptt.ResourcePriorities;
import iwf.sip.mcptt.SignallingSettings;
import iwf.sip.stack.SipAddress;
import java.util.List;
import java.util.Locale;

/** Puts the settings file's words into signalling's. */
final class SignallingSetup {
  private SignallingSetup() {}

  static SignallingSettings of(Settings settings, Keyring keyring) {
    return new SignallingSettings(
        settings.gateway().identity(),
        settings.gateway().domain(),
        addresses(settings.sip().listen()),
        settings.media().address(),
        settings.servers().stream().map(SignallingSetup::peer).toList(),
        keyring);
  }

  private static McpttPeer peer(Settings.Server server) {
    return new McpttPeer(
        server.name(),
        addresses(server.addresses()),
        server.domain(),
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
        server.policy());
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
