package iwf.lab.gateway;

import iwf.lab.mcptt.McpttSystem;
import iwf.lab.p25.P25System;
import iwf.lab.usrp.Repeater;
import iwf.lab.websocket.WebSocketRadios;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.websocket.wire.Event;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The real gateway between the simulated systems, on free loopback ports. Its settings have the
 * MCPTT system {@code county}, and the radio systems {@code p25} and {@code repeater}.
 */
public final class Testbed implements AutoCloseable {
  private static final String SETTINGS =
      """
      version: 1
      gateway:
        domain: %s
      sip:
        listen: [udp://127.0.0.1:%d, tcp://127.0.0.1:%<d]
      media:
        address: 127.0.0.1
        ports: %s
      mcptt:
        county:
          address: udp://127.0.0.1:%d
          domain: %s
          controlling: %s
          codecs: [%s]
          probe_interval: 1s
      radios:
        p25:
          adapter: p25-issi
          listen: udp://127.0.0.1:%d
          rfss: %s
          home: %s
          peer: udp://127.0.0.1:%d
        repeater:
          adapter: usrp
          listen: udp://127.0.0.1:%d
          peer: udp://127.0.0.1:%d
      """;

  private static final String WEB_SOCKET =
      """
      radios:
        ws:
          adapter: websocket
          listen: ws://127.0.0.1:%d
          token: %s
          features: [%s]
      """;

  private static final int MEDIA_PORTS = 40;

  private final int sipPort = FreePorts.one();
  private final int serverPort = FreePorts.one();
  private final int issiPort = FreePorts.one();
  private final int usrpPort = FreePorts.one();
  private final int webSocketPort = FreePorts.one();
  private final String mediaPorts = FreePorts.range(MEDIA_PORTS);
  private final String codec;
  private final Repeater repeater = Repeater.start(usrpPort);
  private P25System p25 = P25System.start(FreePorts.one());
  private @Nullable McpttSystem mcptt;
  private @Nullable GatewayProcess gateway;
  private @Nullable WebSocketRadios webSocket;

  /**
   * Starts the radio systems.
   *
   * @param codec the one that both ends of the MCPTT side offer, as the settings file names it
   */
  public Testbed(String codec) throws IOException {
    this.codec = codec;
  }

  /** The settings but for {@code groups}, {@code users} and {@code admin}. */
  public String settings() {
    return SETTINGS.formatted(
        McpttSystem.GATEWAY_DOMAIN,
        sipPort,
        mediaPorts,
        serverPort,
        McpttSystem.DOMAIN,
        McpttSystem.IDENTITY,
        codec,
        issiPort,
        P25System.GATEWAY_NAME,
        P25System.NAME,
        p25.port(),
        usrpPort,
        repeater.port());
  }

  /** As {@link #settings}, with a third radio system, {@code ws}, that has every feature. */
  public String settingsWithWebSocket() {
    return settingsWithWebSocket(EnumSet.complementOf(EnumSet.of(Feature.SINGLE_CHANNEL)));
  }

  public String settingsWithWebSocket(Set<Feature> features) {
    String words = features.stream().map(Event::spell).collect(Collectors.joining(", "));
    return settings()
        .replace("radios:\n", WEB_SOCKET.formatted(webSocketPort, WebSocketRadios.TOKEN, words));
  }

  /** Connects the system {@code ws} to the running gateway, or connects it afresh. */
  public WebSocketRadios connectWebSocket()
      throws IOException, InterruptedException, TimeoutException {
    disconnectWebSocket();
    webSocket = WebSocketRadios.connect(webSocketPort);
    return webSocket;
  }

  public void disconnectWebSocket() {
    if (webSocket != null) {
      webSocket.close();
      webSocket = null;
    }
  }

  /** Starts the MCPTT system, or restarts it. Without this, another program can play its part. */
  public McpttSystem startMcptt() throws IOException {
    return startMcptt(McpttSystem.Keys.NONE);
  }

  public McpttSystem startMcptt(McpttSystem.Keys keys) throws IOException {
    stopMcptt();
    mcptt = McpttSystem.start(serverPort, sipPort, codec, keys);
    return mcptt;
  }

  public void stopMcptt() {
    if (mcptt != null) {
      mcptt.close();
      mcptt = null;
    }
  }

  /** Cuts the P25 system's power, and restores it. */
  public P25System restartP25() throws IOException {
    int port = p25.port();
    p25.close();
    p25 = P25System.start(port);
    return p25;
  }

  /** Runs the gateway from these settings, and waits until it is ready. */
  public GatewayProcess startGateway(Path folder, String settings, String... jvmOptions)
      throws IOException, InterruptedException, TimeoutException {
    gateway = GatewayProcess.start(folder, settings, jvmOptions);
    return gateway;
  }

  public P25System p25() {
    return p25;
  }

  public Repeater repeater() {
    return repeater;
  }

  /** The gateway's, on UDP and TCP. */
  public int sipPort() {
    return sipPort;
  }

  /** The gateway's, for the P25 system. */
  public int issiPort() {
    return issiPort;
  }

  /** Where the gateway looks for the MCPTT server. */
  public int serverPort() {
    return serverPort;
  }

  /** The gateway's, for RTP and floor control. */
  public String mediaPorts() {
    return mediaPorts;
  }

  @Override
  public void close() {
    try {
      if (gateway != null) {
        gateway.close();
      }
    } finally {
      stopMcptt();
      disconnectWebSocket();
      p25.close();
      repeater.close();
    }
  }
}
