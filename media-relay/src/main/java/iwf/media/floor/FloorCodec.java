package iwf.media.floor;

import io.netty.buffer.ByteBuf;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Floor control messages on the wire: RTCP APP packets named MCPT (TS 24.380 8.1, 8.2).
 *
 * <pre>
 * | 1 0 0 ack subtype(4) | 204 | length in words - 1 | SSRC | "MCPT" | fields ... |
 * </pre>
 */
public final class FloorCodec {
  private static final int VERSION_2 = 0x80;
  private static final int PADDING = 0x20;
  private static final int ACK_WANTED = 0x10;
  private static final int SENDER_REPORT = 200;
  private static final int RECEIVER_REPORT = 201;
  private static final int APP = 204;
  private static final int MCPT = 0x4D435054;
  private static final int HEADER = 12;

  /** The first word of a receiver report that reports nothing. */
  private static final int EMPTY_REPORT = VERSION_2 << 24 | RECEIVER_REPORT << 16 | 1;

  /** Such a report alone, and as SRTCP with a tag, an index and an MKI. */
  private static final int KEEP_ALIVE = 8;

  private static final int SEALED_KEEP_ALIVE = KEEP_ALIVE + 24;

  private FloorCodec() {}

  /** Whether it is ordinary RTCP, of which floor control is never part. SRTCP shows this too. */
  public static boolean startsWithReport(ByteBuffer datagram) {
    int type = datagram.remaining() < 2 ? 0 : datagram.get(datagram.position() + 1) & 0xFF;
    return type == SENDER_REPORT || type == RECEIVER_REPORT;
  }

  /** Appends what keeps a NAT open and says nothing: an empty receiver report (RFC 6263 4.3). */
  public static void writeKeepAlive(int ssrc, ByteBuf out) {
    out.writeInt(EMPTY_REPORT).writeInt(ssrc);
  }

  public static boolean isKeepAlive(ByteBuffer datagram) {
    int size = datagram.remaining();
    return (size == KEEP_ALIVE || size == SEALED_KEEP_ALIVE)
        && datagram.getInt(datagram.position()) == EMPTY_REPORT;
  }

  /**
   * Reads every message in a datagram. Other RTCP packets and unknown messages are passed over.
   *
   * @return false if any of it was malformed
   */
  public static boolean read(ByteBuffer datagram, Consumer<FloorPacket> out) {
    boolean sound = true;
    for (int at = datagram.position(); at < datagram.limit(); ) {
      if (datagram.limit() - at < 4 || (datagram.get(at) & 0xC0) != VERSION_2) {
        return false;
      }
      int size = 4 * (datagram.getChar(at + 2) + 1);
      if (size > datagram.limit() - at) {
        return false;
      }
      if ((datagram.get(at + 1) & 0xFF) == APP
          && size >= HEADER
          && datagram.getInt(at + 8) == MCPT) {
        sound &= readOne(datagram.slice(at, size), out);
      }
      at += size;
    }
    return sound;
  }

  private static boolean readOne(ByteBuffer packet, Consumer<FloorPacket> out) {
    int first = packet.get(0);
    int padding = (first & PADDING) == 0 ? 0 : packet.get(packet.limit() - 1) & 0xFF;
    int length = packet.limit() - HEADER - padding;
    FloorFields fields = length < 0 ? null : FloorFields.read(packet.slice(HEADER, length));
    if (fields == null) {
      return false;
    }
    boolean ackWanted = (first & ACK_WANTED) != 0;
    FloorMessage message = message(first & 0x0F, fields);
    if (message != null && (!ackWanted || canBeAcknowledged(message))) {
      int indicator = fields.number(FloorFields.FLOOR_INDICATOR).orElse(0);
      out.accept(new FloorPacket(message, ackWanted, indicator, fields.trackInfo()));
    }
    return true;
  }

  /** Table 8.2.2.1-1 fixes the bit at 0 for the others. */
  private static boolean canBeAcknowledged(FloorMessage message) {
    return !(message instanceof FloorMessage.Request
        || message instanceof FloorMessage.Revoke
        || message instanceof FloorMessage.QueuePositionRequest
        || message instanceof FloorMessage.Ack);
  }

  private static @Nullable FloorMessage message(int subtype, FloorFields fields) {
    return switch (subtype) {
      case FloorMessage.Request.SUBTYPE ->
          new FloorMessage.Request(
              fields.firstOctet(FloorFields.FLOOR_PRIORITY), fields.identity(FloorFields.USER_ID));
      case FloorMessage.Granted.SUBTYPE ->
          new FloorMessage.Granted(
              fields.number(FloorFields.DURATION).orElse(0),
              fields.firstOctet(FloorFields.FLOOR_PRIORITY).orElse(0),
              fields.ssrc());
      case FloorMessage.Taken.SUBTYPE ->
          new FloorMessage.Taken(
              fields.identity(FloorFields.GRANTED_PARTY),
              fields.number(FloorFields.PERMISSION_TO_REQUEST).orElse(1) != 0,
              fields.number(FloorFields.SEQUENCE_NUMBER).orElse(0),
              fields.ssrc());
      case FloorMessage.Deny.SUBTYPE -> new FloorMessage.Deny(fields.rejectCause());
      case FloorMessage.Release.SUBTYPE ->
          new FloorMessage.Release(fields.identity(FloorFields.USER_ID));
      case FloorMessage.Idle.SUBTYPE ->
          new FloorMessage.Idle(fields.number(FloorFields.SEQUENCE_NUMBER).orElse(0));
      case FloorMessage.Revoke.SUBTYPE -> new FloorMessage.Revoke(fields.rejectCause());
      case FloorMessage.QueuePositionRequest.SUBTYPE ->
          new FloorMessage.QueuePositionRequest(fields.identity(FloorFields.USER_ID));
      case FloorMessage.QueuePositionInfo.SUBTYPE -> {
        // Position 255 is "queued, but not told where".
        int info = fields.number(FloorFields.QUEUE_INFO).orElse(0xFF00);
        yield new FloorMessage.QueuePositionInfo(info >> 8, info & 0xFF);
      }
      case FloorMessage.Ack.SUBTYPE ->
          new FloorMessage.Ack(
              fields.number(FloorFields.SOURCE).orElse(0),
              fields.firstOctet(FloorFields.MESSAGE_TYPE).orElse(0) & 0x0F);
      default -> null;
    };
  }

  /** Appends one message. */
  public static void write(FloorPacket packet, int ssrc, ByteBuf out) {
    int start = out.writerIndex();
    out.writeByte(VERSION_2 | (packet.ackWanted() ? ACK_WANTED : 0) | packet.message().subtype());
    out.writeByte(APP).writeShort(0).writeInt(ssrc).writeInt(MCPT);
    FloorFields.Writer fields = new FloorFields.Writer(out);
    writeFields(packet.message(), fields);
    fields.trackInfo(packet.trackInfo());
    if (packet.indicator() != 0) {
      fields.number(FloorFields.FLOOR_INDICATOR, packet.indicator());
    }
    out.setShort(start + 2, (out.writerIndex() - start) / 4 - 1);
  }

  private static void writeFields(FloorMessage message, FloorFields.Writer fields) {
    if (message instanceof FloorMessage.Request request) {
      request.priority().ifPresent(p -> fields.number(FloorFields.FLOOR_PRIORITY, p << 8));
      fields.identity(FloorFields.USER_ID, request.user());
    } else if (message instanceof FloorMessage.Granted granted) {
      fields.number(FloorFields.DURATION, granted.seconds());
      granted.ssrc().ifPresent(fields::ssrc);
      fields.number(FloorFields.FLOOR_PRIORITY, granted.priority() << 8);
    } else if (message instanceof FloorMessage.Taken taken) {
      fields.identity(FloorFields.GRANTED_PARTY, taken.talker());
      fields.number(FloorFields.PERMISSION_TO_REQUEST, taken.mayRequest() ? 1 : 0);
      fields.number(FloorFields.SEQUENCE_NUMBER, taken.sequence());
      taken.ssrc().ifPresent(fields::ssrc);
    } else if (message instanceof FloorMessage.Deny deny) {
      fields.number(FloorFields.REJECT_CAUSE, deny.cause());
    } else if (message instanceof FloorMessage.Release release) {
      fields.identity(FloorFields.USER_ID, release.user());
    } else if (message instanceof FloorMessage.Idle idle) {
      fields.number(FloorFields.SEQUENCE_NUMBER, idle.sequence());
    } else if (message instanceof FloorMessage.Revoke revoke) {
      fields.number(FloorFields.REJECT_CAUSE, revoke.cause());
    } else if (message instanceof FloorMessage.QueuePositionRequest request) {
      fields.identity(FloorFields.USER_ID, request.user());
    } else if (message instanceof FloorMessage.QueuePositionInfo info) {
      fields.number(FloorFields.QUEUE_INFO, (info.position() << 8) | info.priority());
    } else if (message instanceof FloorMessage.Ack ack) {
      fields.number(FloorFields.SOURCE, ack.source());
      fields.number(FloorFields.MESSAGE_TYPE, ack.acknowledged() << 8);
    }
  }
}
