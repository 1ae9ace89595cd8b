package iwf.server.history;

import java.io.ByteArrayOutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A pcap file of raw IP packets. Each message is one UDP datagram between its real addresses, even
 * if TCP or TLS carried it, so that Wireshark needs neither reassembly nor keys.
 */
final class Pcap {
  private static final int MAGIC = 0xa1b2c3d4;
  private static final int LINKTYPE_RAW = 101;
  private static final int SNAPSHOT = 262_144;
  private static final byte UDP = 17;
  private static final byte HOPS = 64;
  private static final int UDP_HEADER = 8;
  private static final int IPV4_HEADER = 20;
  private static final int IPV6_HEADER = 40;
  private static final int MAX_PAYLOAD = 0xffff - IPV4_HEADER - UDP_HEADER;

  private final ByteArrayOutputStream file = new ByteArrayOutputStream();

  Pcap() {
    file.writeBytes(
        ByteBuffer.allocate(24)
            .putInt(MAGIC)
            .putShort((short) 2)
            .putShort((short) 4)
            .putLong(0)
            .putInt(SNAPSHOT)
            .putInt(LINKTYPE_RAW)
            .array());
  }

  void add(long micros, byte[] datagram) {
    file.writeBytes(
        ByteBuffer.allocate(16)
            .putInt((int) (micros / 1_000_000))
            .putInt((int) (micros % 1_000_000))
            .putInt(datagram.length)
            .putInt(datagram.length)
            .array());
    file.writeBytes(datagram);
  }

  byte[] bytes() {
    return file.toByteArray();
  }

  /** With its IP and UDP headers. */
  static byte[] datagram(InetSocketAddress from, InetSocketAddress to, byte[] payload) {
    byte[] source = address(from, to);
    byte[] destination = address(to, from);
    boolean v4 = source.length == 4;
    int size = Math.min(payload.length, MAX_PAYLOAD);
    int udp = UDP_HEADER + size;
    int header = v4 ? IPV4_HEADER : IPV6_HEADER;
    ByteBuffer out = ByteBuffer.allocate(header + udp);
    if (v4) {
      out.putShort((short) 0x4500)
          .putShort((short) (header + udp))
          .putInt(0)
          .put(HOPS)
          .put(UDP)
          .putShort((short) 0);
    } else {
      out.putInt(0x6000_0000).putShort((short) udp).put(UDP).put(HOPS);
    }
    out.put(source).put(destination);
    out.putShort((short) from.getPort())
        .putShort((short) to.getPort())
        .putShort((short) udp)
        .putShort((short) 0);
    out.put(payload, 0, size);
    if (v4) {
      out.putShort(10, checksum(out.array(), 0, header, 0));
    } else {
      // IPv6 demands UDP's. Its pseudo-header is the addresses, which lie just before it, and
      // these.
      short sum = checksum(out.array(), 8, header + udp, UDP + udp);
      out.putShort(header + 6, sum == 0 ? -1 : sum);
    }
    return out.array();
  }

  /** The payload of a {@link #datagram}. */
  static byte[] payload(byte[] datagram) {
    int header = datagram[0] >> 4 == 4 ? IPV4_HEADER : IPV6_HEADER;
    return Arrays.copyOfRange(datagram, header + UDP_HEADER, datagram.length);
  }

  /** In the family of both ends. A socket on every address may be IPv6 while its peer is not. */
  static byte[] address(InetSocketAddress end, InetSocketAddress other) {
    byte[] own = end.getAddress().getAddress();
    int size = other.getAddress().getAddress().length;
    if (own.length != size && end.getAddress().isAnyLocalAddress()) {
      return new byte[size];
    } else if (own.length < size && !other.getAddress().isAnyLocalAddress()) {
      return ByteBuffer.allocate(size).putLong(0).putInt(0xffff).put(own).array();
    }
    return own;
  }

  /** RFC 1071. */
  private static short checksum(byte[] bytes, int from, int to, long seed) {
    long sum = seed;
    for (int i = from; i < to; i++) {
      sum += (long) (bytes[i] & 0xff) << ((i - from) % 2 == 0 ? 8 : 0);
    }
    while (sum >> 16 != 0) {
      sum = (sum & 0xffff) + (sum >> 16);
    }
    return (short) ~sum;
  }
}
