package iwf.lmr.websocket;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.RadioControl;
import iwf.lmr.websocket.net.Server;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

final class WebSocketAdapter implements RadioAdapter {
  private static final Logger log = LoggerFactory.getLogger(WebSocketAdapter.class);

  private record Running(Server server, Link link, Lines lines, Requests requests) {}

  private final WebSocketSettings settings;
  private @Nullable Running running;

  WebSocketAdapter(WebSocketSettings settings) {
    this.settings = settings;
  }

  @Override
  public Abilities abilities() {
    return settings.abilities();
  }

  @Override
  public void start(AdapterHost host) throws IOException {
    Link link = new Link(host, settings);
    Server.Options options = settings.server();
    running =
        new Running(Server.open(options, host, link), link, new Lines(link), new Requests(link));
    if (options.tls().isEmpty() && !options.listen().getAddress().isLoopbackAddress()) {
      log.warn(
          "Radio system {} listens on ws:// beyond this machine: whoever can see that network can read its token,"
              + " speech and locations, and then raise and cancel alarms. Use wss://",
          host.systemName());
    }
    host.linkDown("no client has connected");
  }

  @Override
  public Channel join(int talkgroup, ChannelEvents events) {
    return running().lines().join(talkgroup, events);
  }

  @Override
  public PrivateCalls privateCalls(PrivateCalls.Listener listener) {
    return new Calls(running().link(), running().lines(), listener);
  }

  @Override
  public Alarms alarms(Alarms.Listener listener) {
    return new RemoteAlarms(running().link(), running().requests(), listener);
  }

  @Override
  public RadioControl radioControl(RadioControl.Listener listener) {
    return new RemoteControl(running().link(), running().requests(), listener);
  }

  @Override
  public CompletionStage<Void> stop() {
    Running stopping = running;
    running = null;
    return stopping == null
        ? CompletableFuture.completedFuture(null)
        : stopping.link().stop().thenCompose(closed -> stopping.server().close());
  }

  private Running running() {
    return requireNonNull(running, "not started");
  }
}
