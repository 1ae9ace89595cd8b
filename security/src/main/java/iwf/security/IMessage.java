package iwf.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A MIKEY-SAKKE I_MESSAGE on the wire (RFC 3830 6, RFC 6043 6, RFC 6509 4, TS 33.180 E). */
final class IMessage {
  static final int MAX_OCTETS = 8192;

  // The roles of an IDR payload.
  static final int INITIATOR = 1;
  static final int RESPONDER = 2;
  static final int INITIATOR_KMS = 6;
  static final int RESPONDER_KMS = 7;
  static final int INITIATOR_UID = 8;
  static final int RESPONDER_UID = 9;

  // Payload types.
  private static final int SIGN = 4;
  private static final int TIMESTAMP = 5;
  private static final int SECURITY_POLICY = 10;
  private static final int RAND = 11;
  private static final int IDR = 14;
  private static final int EXTENSION = 21;
  private static final int SAKKE = 26;

  private static final int VERSION = 1;
  private static final int SAKKE_MESSAGE = 26;
  private static final int PRF_HMAC_SHA_256 = 1;
  private static final int SRTP_ID_MAP = 0;
  private static final int EMPTY_MAP = 1;
  private static final int GENERIC_ID_MAP = 2;
  private static final int SRTP_ID_OCTETS = 9;
  private static final int NTP_UTC = 0;
  private static final int NTP_UTC_32 = 3;
  private static final int URI = 1;
  private static final int PARAMETER_SET = 1;
  private static final int HASHED_UID_SCHEME = 2;
  private static final int ECCSI_SIGNATURE = 2 << 12 | Eccsi.SIGNATURE_OCTETS;

  final int csbId;
  final Instant time;
  final byte[] rand;
  final byte[] sakkeData;

  /** Everything before the signature. */
  final byte[] signed;

  final byte[] signature;
  private final Map<Integer, byte[]> identities = new HashMap<>();

  static IMessage parse(byte[] octets) throws KeyException {
    require(octets.length <= MAX_OCTETS, "is longer than " + MAX_OCTETS + " octets");
    try {
      return new IMessage(ByteBuffer.wrap(octets));
    } catch (BufferUnderflowException e) {
      throw fault("is cut short");
    }
  }

  private IMessage(ByteBuffer in) throws KeyException {
    require(octet(in) == VERSION && octet(in) == SAKKE_MESSAGE, "is not of MIKEY-SAKKE");
    int type = octet(in);
    require((octet(in) & 0x7F) == PRF_HMAC_SHA_256, "asks for a PRF other than HMAC-SHA-256");
    csbId = in.getInt();
    skipSessions(in);

    Instant stamp = null;
    byte[] random = null;
    byte[] data = null;
    while (type != SIGN) {
      require(type != 0, "is not signed");
      int next = octet(in);
      switch (type) {
        case TIMESTAMP -> stamp = once(stamp, timestamp(in), "timestamps");
        case RAND -> random = once(random, take(in, octet(in)), "RANDs");
        case SAKKE -> data = once(data, sakkeData(in), "SAKKE payloads");
        case IDR -> {
          int role = octet(in);
          in.get();
          require(identities.put(role, counted(in)) == null, "has two identities in one role");
        }
        case SECURITY_POLICY -> {
          in.getShort();
          counted(in);
        }
        case EXTENSION -> {
          in.get();
          counted(in);
        }
        default -> throw fault("has a payload of unknown type " + type);
      }
      type = next;
    }
    require(in.getChar() == ECCSI_SIGNATURE, "is not signed with ECCSI");
    signed = take(in.duplicate().rewind(), in.position());
    signature = take(in, Eccsi.SIGNATURE_OCTETS);
    require(!in.hasRemaining(), "goes on after its signature");
    if (stamp == null || random == null || random.length == 0 || data == null) {
      throw fault("lacks its timestamp, RAND or SAKKE payload");
    }
    time = stamp;
    rand = random;
    sakkeData = data;
  }

  byte @Nullable [] identity(int role) {
    return identities.get(role);
  }

  @Nullable String uri(int role) {
    byte[] octets = identities.get(role);
    return octets == null ? null : new String(octets, UTF_8);
  }

  /** TS 33.180 fixes the crypto sessions' numbers, so the map has nothing to tell. */
  private static void skipSessions(ByteBuffer in) throws KeyException {
    int sessions = octet(in);
    switch (octet(in)) {
      case SRTP_ID_MAP -> take(in, sessions * SRTP_ID_OCTETS);
      case EMPTY_MAP -> {}
      case GENERIC_ID_MAP -> {
        for (int i = 0; i < sessions; i++) {
          in.getShort(); // Its number and protocol, then its policies, session data and SPI.
          take(in, octet(in) & 0x7F);
          counted(in);
          take(in, octet(in));
        }
      }
      default -> throw fault("has an unknown kind of session map");
    }
  }

  /** RFC 4330 3: with its top bit clear, a time is after 2036. */
  private static Instant timestamp(ByteBuffer in) throws KeyException {
    int kind = octet(in);
    require(kind == NTP_UTC || kind == NTP_UTC_32, "has a timestamp that is not in UTC");
    long seconds = (1L << 32) + in.getInt();
    if (kind == NTP_UTC) {
      in.getInt();
    }
    return Instant.ofEpochSecond(seconds - KmsCertificate.NTP_EPOCH);
  }

  private static byte[] sakkeData(ByteBuffer in) throws KeyException {
    require(octet(in) == PARAMETER_SET, "uses a SAKKE parameter set other than 1");
    require(octet(in) == HASHED_UID_SCHEME, "uses an identifier scheme other than 2");
    byte[] data = counted(in);
    require(data.length == Sakke.DATA_OCTETS, "has SAKKE data of the wrong length");
    return data;
  }

  /** What is to be signed. The URIs are those of the initiator, the responder, and their KMSs. */
  static byte[] unsigned(
      int csbId, Instant time, byte[] rand, List<String> uris, byte[] sakkeData) {
    ByteBuffer out = ByteBuffer.allocate(MAX_OCTETS - Eccsi.SIGNATURE_OCTETS);
    put(out, VERSION, SAKKE_MESSAGE, TIMESTAMP, PRF_HMAC_SHA_256).putInt(csbId);
    put(out, 0, EMPTY_MAP);
    // The fraction of a second tells two messages with one key apart, for the replay cache.
    put(out, RAND, NTP_UTC)
        .putInt((int) (time.getEpochSecond() + KmsCertificate.NTP_EPOCH))
        .putInt((int) (((long) time.getNano() << 32) / 1_000_000_000));
    put(out, IDR, rand.length).put(rand);
    int[] roles = {INITIATOR, RESPONDER, INITIATOR_KMS, RESPONDER_KMS};
    for (int i = 0; i < roles.length; i++) {
      byte[] uri = uris.get(i).getBytes(UTF_8);
      put(out, i + 1 < roles.length ? IDR : SAKKE, roles[i], URI)
          .putShort((short) uri.length)
          .put(uri);
    }
    put(out, SIGN, PARAMETER_SET, HASHED_UID_SCHEME)
        .putShort((short) sakkeData.length)
        .put(sakkeData);
    out.putShort((short) ECCSI_SIGNATURE);
    return Arrays.copyOf(out.array(), out.position());
  }

  private static ByteBuffer put(ByteBuffer out, int... octets) {
    for (int octet : octets) {
      out.put((byte) octet);
    }
    return out;
  }

  private static int octet(ByteBuffer in) {
    return in.get() & 0xFF;
  }

  private static byte[] counted(ByteBuffer in) {
    return take(in, in.getChar());
  }

  private static byte[] take(ByteBuffer in, int count) {
    byte[] octets = new byte[count];
    in.get(octets);
    return octets;
  }

  private static <T> T once(@Nullable T before, T now, String what) throws KeyException {
    require(before == null, "has two " + what);
    return now;
  }

  private static void require(boolean holds, String otherwise) throws KeyException {
    if (!holds) {
      throw fault(otherwise);
    }
  }

  private static KeyException fault(String cause) {
    return new KeyException("the MIKEY message " + cause);
  }
}
