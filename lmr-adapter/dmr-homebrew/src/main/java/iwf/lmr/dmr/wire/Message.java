package iwf.lmr.dmr.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kinds of packet. Each is its name in ASCII, then four octets: a repeater's id, or a salt. */
public enum Message {
  DMRD,
  /** A block of a talker alias. */
  DMRA,
  /** A radio's position. */
  DMRG,
  /** Login. */
  RPTL,
  /** The password's digest. */
  RPTK,
  /** Closing. It comes before {@link #RPTC}, which begins alike. */
  RPTCL,
  /** Configuration. */
  RPTC,
  /** Options. */
  RPTO,
  RPTPING,
  RPTACK,
  MSTPONG,
  MSTNAK,
  /** The master is closing. */
  MSTCL;

  private static final List<Message> ALL = List.of(values());

  /** Null if it is none of these, or is cut short. */
  public static @Nullable Message of(ByteBuffer datagram) {
    for (Message message : ALL) {
      if (message.begins(datagram) && (message != RPTCL || !RPTCL.body(datagram).hasRemaining())) {
        return message;
      }
    }
    return null;
  }

  /** What RPTK holds. */
  public static byte[] digest(int salt, String password) {
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      sha.update(ByteBuffer.allocate(Integer.BYTES).putInt(0, salt));
      return sha.digest(password.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  public ByteBuffer with(int id, byte... body) {
    return ByteBuffer.allocate(bodyAt() + body.length).put(tag()).putInt(id).put(body).flip();
  }

  public int id(ByteBuffer datagram) {
    return datagram.getInt(name().length());
  }

  /** The same, but for DMRD, which has the id further on. */
  public int repeater(ByteBuffer datagram) {
    return this == DMRD && datagram.limit() >= 15 ? datagram.getInt(11) : id(datagram);
  }

  /** A view of what follows the id. */
  public ByteBuffer body(ByteBuffer datagram) {
    return datagram.slice(bodyAt(), datagram.limit() - bodyAt());
  }

  boolean begins(ByteBuffer datagram) {
    return datagram.limit() >= bodyAt()
        && datagram.slice(0, name().length()).equals(ByteBuffer.wrap(tag()));
  }

  byte[] tag() {
    return name().getBytes(US_ASCII);
  }

  private int bodyAt() {
    return name().length() + Integer.BYTES;
  }
}
