package iwf.server.history;

import java.net.InetSocketAddress;

/** One message, as it passed. {@code time} is in microseconds since 1970. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
record Packet(
    long time, boolean sent, InetSocketAddress local, InetSocketAddress remote, byte[] octets) {
  InetSocketAddress source() {
    return sent ? local : remote;
  }

  InetSocketAddress destination() {
    return sent ? remote : local;
  }

  Packet masked() {
    return new Packet(time, sent, local, remote, Masking.of(octets));
  }

  byte[] datagram() {
    return Pcap.datagram(source(), destination(), octets);
  }
}
