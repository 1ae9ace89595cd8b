package iwf.sip.stack;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.timeout.ReadTimeoutException;
import java.nio.ByteBuffer;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Cuts a TCP stream into messages (RFC 3261 18.3). After an error it reads no more. */
final class StreamDecoder extends ByteToMessageDecoder {
  /** A double CRLF between messages, which wants one CRLF back (RFC 5626 4.4.1). */
  enum KeepAlive {
    PING
  }

  /** From the first octet of a message to its last. */
  static final Duration MAX_TIME = Duration.ofSeconds(10);

  private @Nullable Future<?> deadline;
  private @Nullable SipMessage awaitingBody;
  private int bodyLength;
  private int scanned;
  private int blankLines;
  private boolean broken;

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out)
      throws ParseException {
    if (broken) {
      in.skipBytes(in.readableBytes());
      return;
    }
    try {
      if (awaitingBody == null) {
        readHead(in, out);
      }
      SipMessage message = awaitingBody;
      if (message != null && in.readableBytes() >= bodyLength) {
        byte[] body = take(in, bodyLength);
        message.content(body);
        message.received =
            ByteBuffer.allocate(message.received.length + body.length)
                .put(message.received)
                .put(body)
                .array();
        awaitingBody = null;
        out.add(message);
        stopClock();
      } else if (deadline == null && (message != null || in.isReadable())) {
        startClock(context);
      }
    } catch (ParseException | TooLongFrameException e) {
      broken = true;
      throw e;
    }
  }

  @Override
  protected void handlerRemoved0(ChannelHandlerContext context) {
    stopClock();
  }

  private void startClock(ChannelHandlerContext context) {
    deadline =
        context
            .executor()
            .schedule(() -> timeUp(context), MAX_TIME.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void stopClock() {
    if (deadline != null) {
      deadline.cancel(false);
      deadline = null;
    }
  }

  /** It is not the sender's fault if we have stopped reading. */
  private void timeUp(ChannelHandlerContext context) {
    if (context.channel().config().isAutoRead()) {
      context.fireExceptionCaught(ReadTimeoutException.INSTANCE);
    } else {
      startClock(context);
    }
  }

  private void readHead(ByteBuf in, List<Object> out) throws ParseException {
    while (in.isReadable() && (at(in, 0) == '\r' || at(in, 0) == '\n')) {
      if (in.readByte() == '\n' && ++blankLines == 2) {
        blankLines = 0;
        out.add(KeepAlive.PING);
      }
    }
    while (scanned < in.readableBytes()) {
      int i = scanned++;
      if (scanned > SipMessage.MAX_SIZE) {
        throw new TooLongFrameException();
      }
      if (i >= 2
          && at(in, i) == '\n'
          && (at(in, i - 1) == '\n' || (at(in, i - 1) == '\r' && at(in, i - 2) == '\n'))) {
        byte[] head = take(in, scanned);
        SipMessage message = MessageParser.head(head);
        message.received = head;
        long length = message.number("Content-Length").orElse(0);
        if (scanned + length > SipMessage.MAX_SIZE) {
          throw new TooLongFrameException();
        }
        awaitingBody = message;
        bodyLength = (int) length;
        scanned = 0;
        blankLines = 0;
        return;
      }
    }
  }

  private static byte[] take(ByteBuf in, int length) {
    byte[] octets = new byte[length];
    in.readBytes(octets);
    return octets;
  }

  private static byte at(ByteBuf in, int offset) {
    return in.getByte(in.readerIndex() + offset);
  }
}
