package iwf.lab.adapters;

import static iwf.lab.adapters.Simulators.speech;
import static iwf.lab.adapters.Simulators.udp;

import iwf.lab.gateway.FreePorts;
import iwf.lab.radio.Radios;
import iwf.lab.site.Site;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.dfsi.wire.Block;
import iwf.lmr.dfsi.wire.Payload;
import iwf.lmr.dfsi.wire.StreamWriter;
import iwf.lmr.dfsi.wire.Word;
import iwf.lmr.dfsi.wire.WordReader;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import iwf.media.rtp.RtpHeader;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;

/** A conventional base station. */
public final class DfsiSystem implements SimulatedSystem {
  private final int gatewayPort = FreePorts.one();
  private final int port = FreePorts.one();
  private Station station;

  public DfsiSystem() throws IOException {}

  @Override
  public Map<String, String> settings() {
    return Map.of("listen", udp(gatewayPort), "peer", udp(port), "heartbeat", "1s");
  }

  @Override
  public void start() throws IOException {
    station = new Station();
  }

  @Override
  public void awaitReady(int talkgroup) throws Exception {
    Simulators.await(station.connected);
  }

  @Override
  public void cutPower() {
    if (station != null) {
      station.site.close();
      station = null;
    }
  }

  @Override
  public Future<?> talk(int talkgroup, Talker talker, List<VoiceFrame> frames) {
    boolean emergency = talker.urgency() == Urgency.EMERGENCY;
    var call = new Word.LinkControl(false, talkgroup, talker.unit(), emergency, false);
    var writer = new StreamWriter(0x293, new Word.Header(Word.CLEAR, talkgroup), call);
    List<Payload> stream = new ArrayList<>(writer.opening());
    frames.forEach(frame -> stream.add(writer.voice(frame)));
    stream.addAll(writer.padding());
    stream.add(Payload.of(Block.Signal.END));
    return Simulators.play(
        station.site, stream.stream().map(Payload::toBytes).toList(), station::send);
  }

  @Override
  public Speech awaitHeard() throws Exception {
    return speech(station.radios.awaitHeard(PATIENCE));
  }

  private final class Station {
    final Site site = new Site("the station");
    final Radios radios = new Radios(site);
    final CompletableFuture<Void> connected = site.promise();
    private final InetSocketAddress gateway = Simulators.loopback(gatewayPort);
    private final Site.Socket voice = site.open(0, this::voice);
    private final CompletableFuture<Site.Socket> control = new CompletableFuture<>();
    private final WordReader words = new WordReader();
    private final List<VoiceFrame> unnamed = new ArrayList<>();
    private final int ssrc = ThreadLocalRandom.current().nextInt();
    private InetSocketAddress gatewayVoice;
    private Radios.Recording hearing;
    private int sequence;

    Station() throws IOException {
      control.complete(site.open(port, this::control));
    }

    private void control(ByteBuffer message, long arrival) {
      if (message.get(0) == 0) {
        gatewayVoice = Simulators.loopback(message.getChar(3));
        ByteBuffer answer =
            ByteBuffer.allocate(10).put(new byte[] {2, 1, 0, 1, message.get(2), 0, 3, 1});
        control.join().send(answer.putChar((char) voice.address().getPort()).flip(), gateway);
      } else if (message.get(0) == 1 && gatewayVoice != null) {
        control.join().send(message, gateway);
        connected.complete(null);
      }
    }

    private void voice(ByteBuffer packet, long arrival) {
      var unused = RtpHeader.read(packet);
      for (Block block : gatewayVoice == null ? List.<Block>of() : Payload.read(packet).blocks()) {
        if (words.read(block) instanceof Word.LinkControl call && hearing == null) {
          Talker talker =
              Talker.of(call.source())
                  .withUrgency(call.emergency() ? Urgency.EMERGENCY : Urgency.NORMAL);
          hearing = radios.record(call.destination(), talker, () -> hearing = null);
        }
        if (block instanceof Block.Start) {
          send(ByteBuffer.wrap(Payload.of(Block.Signal.START_ACKNOWLEDGED).toBytes()));
        } else if (block instanceof Block.Voice frame) {
          unnamed.add(frame.frame());
        }
        if (hearing != null) {
          unnamed.forEach(frame -> hearing.add(frame, arrival));
          unnamed.clear();
          if (block == Block.Signal.END) {
            hearing.finish(true);
            hearing = null;
          }
        }
      }
    }

    void send(ByteBuffer payload) {
      voice.send(Simulators.rtp(Payload.TYPE, sequence++, ssrc, payload), gatewayVoice);
    }
  }
}
