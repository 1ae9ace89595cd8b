package iwf.server.history;

import static java.nio.charset.StandardCharsets.US_ASCII;

import iwf.config.Settings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Copies SIP to a Homer capture server, as HEP3 over UDP. It never waits. */
final class Homer {
  // The generic chunks of the HEP3 specification.
  private static final int IP_FAMILY = 1;
  private static final int IP_PROTOCOL = 2;
  private static final int IPV4_SOURCE = 3;
  private static final int IPV6_SOURCE = 5;
  private static final int SOURCE_PORT = 7;
  private static final int DESTINATION_PORT = 8;
  private static final int SECONDS = 9;
  private static final int MICROSECONDS = 10;
  private static final int PROTOCOL_TYPE = 11;
  private static final int AGENT_ID = 12;
  private static final int PAYLOAD = 15;

  private static final int CHUNK_HEADER = 6;
  private static final int MAX_PAYLOAD = 65_000;
  private static final byte AF_INET = 2;
  private static final byte AF_INET6 = 10;
  private static final byte TCP = 6;
  private static final byte UDP = 17;
  private static final byte SIP = 1;

  private final Settings.Address address;
  private final int agent;
  private final Consumer<String> drops;
  private final DatagramChannel socket = DatagramChannel.open();
  private CompletableFuture<InetSocketAddress> lookUp;
  private InetSocketAddress server;

  /** Blocks to look the name up, which later happens on another thread. */
  Homer(Settings.Address address, int agent, Consumer<String> drops) throws IOException {
    this.address = address;
    this.agent = agent;
    this.drops = drops;
    this.server = resolve();
    this.lookUp = CompletableFuture.completedFuture(server);
    socket.configureBlocking(false);
  }

  private InetSocketAddress resolve() {
    return new InetSocketAddress(address.host(), address.port());
  }

  void lookUpAgain() {
    if (lookUp.isDone()) {
      lookUp = CompletableFuture.supplyAsync(this::resolve);
    }
  }

  void send(Packet masked, boolean stream) {
    server = lookUp.getNow(server);
    try {
      if (server.isUnresolved() || socket.send(encode(masked, stream), server) == 0) {
        drops.accept("homer_unsent");
      }
    } catch (IOException e) {
      drops.accept("homer_unsent");
    }
  }

  private ByteBuffer encode(Packet packet, boolean stream) {
    byte[] source = Pcap.address(packet.source(), packet.destination());
    byte[] destination = Pcap.address(packet.destination(), packet.source());
    boolean v4 = source.length == 4;
    int sourceChunk = v4 ? IPV4_SOURCE : IPV6_SOURCE;
    int size = Math.min(packet.octets().length, MAX_PAYLOAD);
    ByteBuffer out =
        ByteBuffer.allocate(128 + size).put("HEP3".getBytes(US_ASCII)).putShort((short) 0);
    chunk(out, IP_FAMILY, 1).put(v4 ? AF_INET : AF_INET6);
    chunk(out, IP_PROTOCOL, 1).put(stream ? TCP : UDP);
    chunk(out, sourceChunk, source.length).put(source);
    chunk(out, sourceChunk + 1, source.length).put(destination);
    chunk(out, SOURCE_PORT, 2).putShort((short) packet.source().getPort());
    chunk(out, DESTINATION_PORT, 2).putShort((short) packet.destination().getPort());
    chunk(out, SECONDS, 4).putInt((int) (packet.time() / 1_000_000));
    chunk(out, MICROSECONDS, 4).putInt((int) (packet.time() % 1_000_000));
    chunk(out, PROTOCOL_TYPE, 1).put(SIP);
    chunk(out, AGENT_ID, 4).putInt(agent);
    chunk(out, PAYLOAD, size).put(packet.octets(), 0, size);
    return out.putShort(4, (short) out.position()).flip();
  }

  private static ByteBuffer chunk(ByteBuffer out, int type, int size) {
    return out.putShort((short) 0).putShort((short) type).putShort((short) (CHUNK_HEADER + size));
  }

  void close() {
    try {
      socket.close();
    } catch (IOException e) {
      drops.accept("homer_unsent");
    }
  }
}
