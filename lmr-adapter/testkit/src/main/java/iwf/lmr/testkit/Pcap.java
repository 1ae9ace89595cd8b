package iwf.lmr.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Reads the UDP of a classic pcap file: Ethernet, IPv4, times in microseconds. */
public final class Pcap {
  private static final int MAGIC = 0xa1b2c3d4;
  private static final int FILE_HEADER = 24;
  private static final int LINK_ETHERNET = 1;
  private static final int ETHERNET_HEADER = 14;
  private static final int IPV4 = 0x0800;
  private static final int UDP = 17;
  private static final int UDP_HEADER = 8;

  private Pcap() {}

  /** Every unfragmented datagram, timed from the file's first packet. */
  public static List<Datagram> read(Path file) {
    try {
      ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file));
      if (in.getInt(0) != MAGIC) {
        in.order(ByteOrder.LITTLE_ENDIAN);
      }
      if (in.getInt(0) != MAGIC || in.getInt(20) != LINK_ETHERNET) {
        throw new IOException(file + " is not a classic pcap file of Ethernet frames");
      }
      return datagrams(in.position(FILE_HEADER));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Datagram> datagrams(ByteBuffer in) throws IOException {
    List<Datagram> datagrams = new ArrayList<>();
    Duration start = null;
    while (in.hasRemaining()) {
      Duration time = Duration.ofSeconds(in.getInt(), in.getInt() * 1000L);
      start = start == null ? time : start;
      byte[] captured = new byte[in.getInt()];
      in.getInt(); // the length on the wire
      in.get(captured);
      ByteBuffer frame = ByteBuffer.wrap(captured);
      if (frame.getChar(12) != IPV4) {
        continue;
      }
      ByteBuffer ip = frame.position(ETHERNET_HEADER).slice();
      boolean fragment = (ip.getChar(6) & 0x3FFF) != 0;
      if (ip.get(9) == UDP && !fragment) {
        int udp = 4 * (ip.get(0) & 0x0F);
        byte[] payload = new byte[ip.getChar(udp + 4) - UDP_HEADER];
        ip.get(udp + UDP_HEADER, payload);
        datagrams.add(
            new Datagram(
                time.minus(start),
                address(ip, 12, udp),
                address(ip, 16, udp + 2),
                ByteBuffer.wrap(payload)));
      }
    }
    return datagrams;
  }

  private static InetSocketAddress address(ByteBuffer ip, int hostAt, int portAt)
      throws IOException {
    byte[] host = new byte[4];
    ip.get(hostAt, host);
    return new InetSocketAddress(InetAddress.getByAddress(host), ip.getChar(portAt));
  }
}
