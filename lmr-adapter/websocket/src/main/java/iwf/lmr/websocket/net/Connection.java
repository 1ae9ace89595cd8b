package iwf.lmr.websocket.net;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A WebSocket whose client has shown the token. Any thread may call it, and nothing blocks. */
public final class Connection {
  /** Called on the adapter's thread, in order. */
  public interface Listener {
    void text(Connection from, String text);

    void binary(Connection from, byte[] message);

    /** A ping or a pong has come. */
    void alive(Connection from);

    void closed(Connection from, String cause);
  }

  static final int MAX_MESSAGE = 16 * 1024;

  /** With more than this unsent, voice is dropped, which leaves the rest to events. */
  static final int MAX_UNSENT_FOR_VOICE = 256 * 1024;

  static final int MAX_UNSENT = 4 * 1024 * 1024;

  /** About what Netty spends on a waiting message, so that empty ones are bounded too. */
  private static final int OVERHEAD = 96;

  /** How long the client has to answer a close. To close at once could cost it our last words. */
  private static final Duration LINGER = Duration.ofMillis(500);

  private final Channel channel;
  private final String peer;
  private final Lobby lobby;
  private final Inbox inbox;
  private final Listener listener;
  private final AtomicInteger unsent = new AtomicInteger();

  /** Set once, when it starts to close. */
  private final AtomicReference<@Nullable String> ending = new AtomicReference<>();

  Connection(Channel channel, Lobby lobby, Inbox inbox, Listener listener) {
    this.channel = channel;
    this.peer = String.valueOf(channel.remoteAddress());
    this.lobby = lobby;
    this.inbox = inbox;
    this.listener = listener;
  }

  ChannelHandler reader() {
    return new Reader();
  }

  /** It has said hello, and may stay. */
  public void admit() {
    channel.eventLoop().execute(() -> lobby.leave(channel));
  }

  public void send(String text) {
    write(new TextWebSocketFrame(text));
  }

  public void sendVoice(byte[] message) {
    if (unsent.get() > MAX_UNSENT_FOR_VOICE) {
      inbox.dropped("client-slow");
    } else {
      write(new BinaryWebSocketFrame(Unpooled.wrappedBuffer(message)));
    }
  }

  public void ping() {
    write(new PingWebSocketFrame());
  }

  public boolean isClosing() {
    return ending.get() != null;
  }

  /** Closes after what has been sent. The result completes once the socket is shut. */
  public CompletionStage<Void> close(int status, String reason) {
    CompletableFuture<Void> closed = new CompletableFuture<>();
    channel.closeFuture().addListener(done -> closed.complete(null));
    if (ending.compareAndSet(null, reason)) {
      var unusedWrite = channel.writeAndFlush(new CloseWebSocketFrame(status, reason));
      var unusedTimer =
          channel.eventLoop().schedule(() -> abort(reason), LINGER.toNanos(), NANOSECONDS);
    }
    return closed;
  }

  private void abort(String cause) {
    ending.compareAndSet(null, cause);
    var unused = channel.close();
  }

  private void write(WebSocketFrame frame) {
    int size = frame.content().readableBytes() + OVERHEAD;
    if (isClosing()) {
      frame.release();
    } else if (unsent.addAndGet(size) > MAX_UNSENT) {
      frame.release();
      inbox.dropped("client-slow");
      abort("the client does not read what it is sent");
    } else {
      channel.writeAndFlush(frame).addListener(written -> unsent.addAndGet(-size));
    }
  }

  @Override
  public String toString() {
    return peer;
  }

  private final class Reader extends SimpleChannelInboundHandler<WebSocketFrame> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
      if (frame instanceof CloseWebSocketFrame) {
        answerClose();
      } else if (frame instanceof TextWebSocketFrame message) {
        // Bad UTF-8 is replaced, though RFC 6455 8.1 would close: the text may be an alarm's.
        String text = message.text();
        inbox.post(channel, () -> listener.text(Connection.this, text));
      } else if (frame instanceof BinaryWebSocketFrame) {
        byte[] message = ByteBufUtil.getBytes(frame.content());
        inbox.post(channel, () -> listener.binary(Connection.this, message));
      } else {
        if (frame instanceof PingWebSocketFrame) {
          write(new PongWebSocketFrame(frame.content().retain()));
        }
        inbox.post(channel, () -> listener.alive(Connection.this));
      }
    }

    private void answerClose() {
      boolean ours = isClosing();
      close(WebSocketCloseStatus.NORMAL_CLOSURE.code(), "the client closed the connection");
      if (ours || unsent.get() == 0) {
        var unused = channel.close();
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
      int tooBig = WebSocketCloseStatus.MESSAGE_TOO_BIG.code();
      if (failure instanceof TooLongFrameException
          || (failure instanceof CorruptedWebSocketFrameException bad
              && bad.closeStatus().code() == tooBig)) {
        inbox.dropped("too-large");
        close(tooBig, "the client sent a message of more than " + MAX_MESSAGE + " bytes");
      } else if (failure instanceof CorruptedWebSocketFrameException) {
        inbox.dropped("malformed");
        close(
            WebSocketCloseStatus.PROTOCOL_ERROR.code(), "the client broke the framing of RFC 6455");
      } else {
        abort("the connection was lost");
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      ending.compareAndSet(null, "the connection was lost");
      String cause = Objects.requireNonNull(ending.get());
      inbox.post(channel, () -> listener.closed(Connection.this, cause));
    }
  }
}
