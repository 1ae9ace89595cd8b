package iwf.server.http;

import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ServerWebSocket;
import iwf.core.directory.McpttId;
import iwf.lmr.api.VoiceFrame;
import iwf.server.control.Audio;
import iwf.server.control.RefusedAction;
import iwf.server.live.Board;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listening and talking, with a WebSocket for each client and group. See docs/api.md. */
final class AudioSockets {
  static final String PROTOCOL = "iwf.audio";
  private static final int MAX_SOCKETS = 32;

  /** Half a second. Speech that is later than that is dropped. */
  private static final int MAX_UNSENT = 25 * TalkButton.FRAME_OCTETS;

  private static final int TICKS_TO_PING = 100;
  private static final short BAD_DATA = 1003;
  private static final short POLICY = 1008;

  record Told(String type, @Nullable String reason) {}

  private final Api api;
  private final Board board;
  private final Audio audio;
  private final AuditTrail audit;
  private final Consumer<String> drops;
  private final Set<Client> clients = new HashSet<>();
  private long ticks;

  AudioSockets(Api api, Board board, Audio audio, AuditTrail audit, Consumer<String> drops) {
    this.api = api;
    this.board = board;
    this.audio = audio;
    this.audit = audit;
    this.drops = drops;
  }

  void open(Ask ask) {
    McpttId group = ask.id("group");
    BoardRoutes.group(board, group);
    if (!ask.http().request().canUpgradeToWebSocket()) {
      throw new Problem(400, "This route is a WebSocket.");
    } else if (clients.size() >= MAX_SOCKETS) {
      drops.accept("too_many_listeners");
      throw new Problem(503, MAX_SOCKETS + " listeners are connected already.");
    }
    ask.http()
        .request()
        .toWebSocket()
        .onSuccess(socket -> clients.add(new Client(ask, group, socket)));
  }

  void tick() {
    boolean pings = ++ticks % TICKS_TO_PING == 0;
    for (Client client : List.copyOf(clients)) {
      client.button.watch();
      if (!api.stillAdmits(client.ask)) {
        client.close(POLICY, "The token is no longer valid.");
      } else if (pings) {
        client.socket.writePing(Buffer.buffer());
      }
    }
  }

  private final class Client {
    final Ask ask;
    final McpttId group;
    final ServerWebSocket socket;
    final TalkButton button;
    final Runnable stopListening;

    Client(Ask ask, McpttId group, ServerWebSocket socket) {
      this.ask = ask;
      this.group = group;
      this.socket = socket;
      Context context = ask.http().vertx().getOrCreateContext();
      Executor thread = task -> context.runOnContext(unused -> task.run());
      this.button = new TalkButton(audio, group, thread, System::nanoTime, this::tell);
      this.stopListening = audio.listen(group, frame -> thread.execute(() -> play(frame)));
      socket.setWriteQueueMaxSize(MAX_UNSENT);
      socket.textMessageHandler(this::command).binaryMessageHandler(this::speak);
      socket.exceptionHandler(failure -> close(BAD_DATA, "The message cannot be read."));
      socket.closeHandler(closed -> leave());
      audit.note(ask, "listen", group.toString(), AuditTrail.DONE);
    }

    private void play(VoiceFrame frame) {
      if (!clients.contains(this)) {
        return;
      }
      if (socket.writeQueueFull()) {
        drops.accept("slow_listener");
      } else {
        socket.writeBinaryMessage(Buffer.buffer(frame.data()));
      }
    }

    private void command(String word) {
      switch (word) {
        case "press" -> press();
        case "release" -> button.release();
        default -> close(BAD_DATA, "A text message must be press or release.");
      }
    }

    private void press() {
      if (button.isDown() || !clients.contains(this)) {
        return;
      }
      String outcome = AuditTrail.DONE;
      try {
        if (!ask.isOperators()) {
          throw Api.notAnOperator();
        }
        button.press();
      } catch (Problem | RefusedAction e) {
        outcome = Problem.of(e).detail();
        send(new Told("refused", outcome));
      }
      audit.note(ask, "talk", group.toString(), outcome);
    }

    private void speak(Buffer frame) {
      if (frame.length() == TalkButton.FRAME_OCTETS) {
        button.speak(frame.getBytes());
      } else {
        close(BAD_DATA, "A frame must have " + TalkButton.FRAME_OCTETS + " octets.");
      }
    }

    private void tell(TalkButton.News news) {
      send(
          switch (news) {
            case GRANTED -> new Told("granted", null);
            case REFUSED -> new Told("refused", "The floor was refused or taken away.");
            case STALLED ->
                new Told("refused", "No sound came from the microphone, so the gateway let go.");
            case TOO_FAST -> new Told("refused", "The speech came faster than it can be played.");
          });
    }

    private void send(Told news) {
      if (socket.writeQueueFull()) {
        // Whoever cannot be told that they are cut off must not think that they are heard.
        close(POLICY, "The client does not keep up.");
      } else {
        socket.writeTextMessage(Json.encode(news));
      }
    }

    void close(short status, String reason) {
      leave();
      socket.close(status, reason);
    }

    private void leave() {
      if (clients.remove(this)) {
        button.release();
        stopListening.run();
      }
    }
  }
}
