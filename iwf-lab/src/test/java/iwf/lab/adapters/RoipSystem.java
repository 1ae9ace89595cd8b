package iwf.lab.adapters;

import static iwf.lab.adapters.Simulators.speech;
import static iwf.lab.adapters.Simulators.udp;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.gateway.FreePorts;
import iwf.lab.radio.Radios;
import iwf.lab.site.Site;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import iwf.media.rtp.RtpHeader;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.Loop;
import iwf.sip.stack.Sdp;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipAddress;
import iwf.sip.stack.SipAddress.Transport;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipStack;
import iwf.sip.stack.SipUser;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A donor radio's box, which sends mu-law while a radio talks. With SIP, it waits to be called. */
public final class RoipSystem implements SimulatedSystem {
  private final int gatewayPort = FreePorts.one();
  private final int port = FreePorts.one();
  private final boolean sip;
  private Box box;

  private RoipSystem(boolean sip) throws IOException {
    this.sip = sip;
  }

  public static RoipSystem bare() throws IOException {
    return new RoipSystem(false);
  }

  public static RoipSystem overSip() throws IOException {
    return new RoipSystem(true);
  }

  @Override
  public Map<String, String> settings() {
    Map<String, String> keys = new HashMap<>(Map.of("listen", udp(gatewayPort), "peer", udp(port)));
    if (sip) {
      keys.putAll(Map.of("link", "sip", "call", "radio", "keying", "packets", "keep_alive", "1s"));
    }
    return keys;
  }

  @Override
  public void start() throws IOException {
    box = new Box();
  }

  @Override
  public void awaitReady(int talkgroup) throws Exception {
    Simulators.await(box.gateway);
  }

  @Override
  public void cutPower() throws Exception {
    if (box != null) {
      if (sip) {
        Simulators.await(box.site.ask(() -> box.stack.stop(Duration.ZERO).toCompletableFuture()));
      }
      box.site.close();
      box = null;
    }
  }

  @Override
  public Future<?> talk(int talkgroup, Talker talker, List<VoiceFrame> frames) {
    return Simulators.play(box.site, frames.stream().map(VoiceFrame::data).toList(), box::send);
  }

  @Override
  public Speech awaitHeard() throws Exception {
    return speech(box.radios.awaitHeard(PATIENCE));
  }

  private final class Box implements SipUser {
    final Site site = new Site("the box");
    final Radios radios = new Radios(site);
    final CompletableFuture<InetSocketAddress> gateway = site.promise();
    private final Site.Socket socket = site.open(sip ? 0 : port, this::received);
    private final int ssrc = ThreadLocalRandom.current().nextInt();
    private SipStack stack;
    private Radios.Recording hearing;
    private int sequence;

    Box() throws IOException {
      if (sip) {
        Loop loop = Loop.of(site, (delay, task) -> site.schedule(delay, task)::run);
        stack =
            SipStack.open(
                "box", List.of(new SipAddress(Transport.UDP, "127.0.0.1", port)), loop, this);
        stack.start();
      } else {
        gateway.complete(Simulators.loopback(gatewayPort));
      }
    }

    @Override
    public boolean admits(InetAddress host) {
      return true;
    }

    @Override
    public void request(ServerTransaction invite) {
      Matcher audio = Pattern.compile("m=audio (\\d+)").matcher(invite.request().bodyText());
      assertTrue(audio.find());
      InviteSession.Listener listener =
          new InviteSession.Listener() {
            @Override
            public void acknowledged(SipRequest ack) {
              gateway.complete(Simulators.loopback(Integer.parseInt(audio.group(1))));
            }

            @Override
            public void ended() {}
          };
      String answer =
          "v=0\r\nc=IN IP4 127.0.0.1\r\nm=audio " + socket.address().getPort() + " RTP/AVP 0\r\n";
      InviteSession.answer(invite, next -> invite.source(), listener)
          .accept(
              invite
                  .response(200)
                  .add("Contact", "<sip:radio@127.0.0.1>")
                  .body(BodyPart.text(Sdp.MIME_TYPE, answer)));
    }

    private void received(ByteBuffer packet, long arrival) {
      var unused = RtpHeader.read(packet);
      byte[] samples = new byte[packet.remaining()];
      packet.get(samples);
      if (hearing == null) {
        hearing = radios.record(0, Talker.UNKNOWN, () -> hearing = null);
      }
      hearing.add(VoiceFrame.of(Codec.PCMU, samples), arrival);
    }

    void send(ByteBuffer payload) {
      socket.send(Simulators.rtp(0, sequence++, ssrc, payload), gateway.join());
    }
  }
}
