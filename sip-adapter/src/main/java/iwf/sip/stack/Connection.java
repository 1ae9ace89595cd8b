package iwf.sip.stack;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.timeout.ReadTimeoutException;
import java.text.ParseException;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One TCP or TLS connection, open or opening. A peer that stops reading loses it. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which is seen.
final class Connection extends ChannelInboundHandlerAdapter implements Link {
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
  private static final int MAX_UNSENT_OCTETS = 1 << 20;

  /** With messages of this {@link Footprint} waiting for the loop, reading pauses. */
  private static final int MAX_WAITING = 192 << 10;

  private final Hop local;
  private final ChannelFuture connected;
  private final Channel channel;
  private final Inbox inbox;
  private final AtomicInteger unsent = new AtomicInteger();
  private volatile Hop remote;
  private int waiting;

  /** Call {@link #attach} on the channel's thread before it reads. */
  Connection(Hop local, Hop remote, ChannelFuture connected, Inbox inbox) {
    this.local = local;
    this.remote = remote;
    this.connected = connected;
    this.channel = connected.channel();
    this.inbox = inbox;
  }

  void attach() {
    channel.pipeline().addLast(new StreamDecoder(), this);
    channel.config().setAutoRead(true);
  }

  @Override
  public Hop local() {
    return local;
  }

  @Override
  public Hop remote() {
    return remote;
  }

  /** The handshake has shown all the names that the far end has. */
  void verified(Set<String> names) {
    remote = remote.named(names);
  }

  boolean isOpen() {
    return channel.isOpen();
  }

  @Override
  public void send(byte[] message) {
    inbox.sent(message, this);
    write(message);
  }

  private void write(byte[] message) {
    if (unsent.addAndGet(message.length) > MAX_UNSENT_OCTETS) {
      drop("tcp_peer_not_reading");
    } else if (isOpen()) {
      connected.addListener(
          done -> {
            if (done.isSuccess()) {
              channel
                  .writeAndFlush(Unpooled.wrappedBuffer(message))
                  .addListener(written -> unsent.addAndGet(-message.length))
                  .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
            }
          });
    }
  }

  /** Closes once what was sent has been offered to the socket. */
  void close() {
    if (isOpen()) {
      channel.eventLoop().execute(channel::close);
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object read) {
    if (!(read instanceof SipMessage message)) {
      write("\r\n".getBytes(US_ASCII));
      return;
    }
    try {
      MessageParser.Parsed parsed = MessageParser.check(message);
      int cost = message.footprint();
      waiting += cost;
      if (waiting >= MAX_WAITING) {
        channel.config().setAutoRead(false);
      }
      inbox.stream(parsed, cost, this);
    } catch (ParseException e) {
      inbox.dropped("malformed", remote);
    }
  }

  /** The loop has dealt with a message. */
  void handled(int cost) {
    if (isOpen()) {
      channel
          .eventLoop()
          .execute(
              () -> {
                waiting -= cost;
                if (waiting == 0) {
                  channel.config().setAutoRead(true);
                }
              });
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof ReadTimeoutException) {
      drop("too_slow");
    } else if (cause instanceof DecoderException) {
      drop(cause instanceof TooLongFrameException ? "too_large" : "malformed");
    } else {
      LOG.debug("{}: {}", remote, cause.toString());
      close();
    }
  }

  private void drop(String reason) {
    inbox.dropped(reason, remote);
    close();
  }
}
