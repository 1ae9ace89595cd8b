package iwf.lab.adapters;

import static iwf.lab.adapters.Simulators.speech;
import static iwf.lab.adapters.Simulators.udp;

import iwf.lab.gateway.FreePorts;
import iwf.lab.radio.Radios;
import iwf.lab.site.Site;
import iwf.lab.site.TimedPacket;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/** The base station that the example adapter talks to. */
public final class AcmeSystem implements SimulatedSystem {
  private final InetSocketAddress gateway =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), FreePorts.one());
  private final int port = FreePorts.one();
  private Site site;
  private Site.Socket socket;
  private Radios radios;
  private Radios.Recording hearing;

  public AcmeSystem() throws IOException {}

  @Override
  public Map<String, String> settings() {
    return Map.of("listen", udp(gateway.getPort()), "peer", udp(port));
  }

  @Override
  public void start() throws IOException {
    site = new Site("the base station");
    radios = new Radios(site);
    socket = site.open(port, this::received);
  }

  private void received(ByteBuffer bytes, long arrival) {
    byte type = bytes.get();
    int talkgroup = bytes.getChar();
    int unit = bytes.getInt();
    if (type == 0) {
      socket.send(bytes.rewind(), gateway);
    } else if (type == 1) {
      if (hearing == null) {
        hearing = radios.record(talkgroup, Talker.of(unit), () -> hearing = null);
      }
      byte[] frame = new byte[bytes.remaining()];
      bytes.get(frame);
      hearing.add(VoiceFrame.of(Codec.PCMU, frame), arrival);
    } else if (hearing != null) {
      hearing.finish(true);
      hearing = null;
    }
  }

  @Override
  public void cutPower() {
    if (site != null) {
      site.close();
      site = null;
    }
  }

  @Override
  public Future<?> talk(int talkgroup, Talker talker, List<VoiceFrame> frames) {
    List<TimedPacket> packets = new ArrayList<>();
    for (int i = 0; i <= frames.size(); i++) {
      byte[] body = i < frames.size() ? frames.get(i).data() : new byte[0];
      ByteBuffer bytes = ByteBuffer.allocate(7 + body.length).put((byte) (body.length > 0 ? 1 : 2));
      bytes.putChar((char) talkgroup).putInt(talker.unit()).put(body).flip();
      packets.add(new TimedPacket(VoiceFrame.DURATION.multipliedBy(i), bytes));
    }
    CompletableFuture<Void> done = site.promise();
    site.replay(packets, packet -> socket.send(packet, gateway), () -> done.complete(null));
    return done;
  }

  @Override
  public Speech awaitHeard() throws Exception {
    return speech(radios.awaitHeard(PATIENCE));
  }
}
