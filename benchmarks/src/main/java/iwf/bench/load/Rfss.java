package iwf.bench.load;

import static iwf.lab.p25.P25System.GATEWAY_NAME;
import static iwf.lab.p25.P25System.NAME;
import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import iwf.lmr.p25.wire.ControlWord;
import iwf.lmr.p25.wire.HeaderWord;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.Sdp;
import iwf.lmr.p25.wire.VoiceBlock;
import iwf.media.rtp.RtpHeader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The home of every P25 talkgroup. It grants each request at once. */
final class Rfss {
  private static final int HEARTBEAT_SECONDS = 10;

  final SipAgent sip;

  private final Reactor.Socket voice;
  private final String sdp;
  private final Map<String, Talkgroup> byName = new HashMap<>();
  private final Map<InetSocketAddress, Talkgroup> byAddress = new HashMap<>();

  Rfss(Reactor reactor, InetSocketAddress gateway) {
    this.voice = reactor.open(this::received);
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), voice.port());
    this.sdp = new Sdp(address, Sdp.USUAL_PAYLOAD_TYPE, Sdp.USUAL_CODEC).toBody().text();
    this.sip = new SipAgent(reactor, gateway, this::serve);
  }

  /** Makes it if need be. */
  Talkgroup talkgroup(int id) {
    return byName.computeIfAbsent(Party.talkgroup(id).user(NAME), name -> new Talkgroup(id));
  }

  private SipAgent.Content serve(SipText request) {
    String name = new SipText(request.header("To")).between("sip:", "@");
    Talkgroup talkgroup = byName.get(name.toLowerCase(Locale.ROOT));
    if (talkgroup != null && request.method().equals("INVITE")) {
      talkgroup.connect(SipAgent.Dialog.answering(request), request);
      return talkgroup.description;
    } else if (talkgroup != null && request.method().equals("REGISTER")) {
      talkgroup.registered.complete(null);
      return new SipAgent.Content(
          "Contact: %s\r\nExpires: %s\r\n"
              .formatted(request.header("Contact"), request.header("Expires")),
          "");
    }
    return SipAgent.Content.NONE;
  }

  private void received(ByteBuf datagram, InetSocketAddress sender) {
    Talkgroup talkgroup = byAddress.get(sender);
    PttPacket packet = PttPacket.read(datagram.skipBytes(RtpHeader.SIZE).nioBuffer());
    if (talkgroup != null && packet != null) {
      talkgroup.received(packet);
    }
  }

  /** A talkgroup, with one radio. */
  final class Talkgroup implements Mouth {
    final Ear ear = new Ear();
    final CompletableFuture<Void> registered = new CompletableFuture<>();

    private final Party party;
    private final ControlWord radio;
    private final SipAgent.Content description;
    private SipAgent.@Nullable Dialog dialog;
    private @Nullable InetSocketAddress far;
    private int sequence;
    private int tsn = -1;

    private Talkgroup(int id) {
      this.party = Party.talkgroup(id);
      this.radio = new ControlWord(NAME.wacn(), NAME.system(), 1000 + id, false, 4);
      this.description =
          new SipAgent.Content(
              "Contact: " + party.contact(NAME, NAME) + "\r\nContent-Type: application/sdp\r\n",
              sdp);
    }

    CompletableFuture<Void> call() {
      return sip.invite(
              party.uriAt(NAME, GATEWAY_NAME), party.uri(NAME), party.uri(NAME), description)
          .thenAccept(answer -> connect(SipAgent.Dialog.answeredBy(answer.ok()), answer));
    }

    CompletableFuture<Void> clear() {
      byAddress.remove(far, this);
      return sip.bye(requireNonNull(dialog, () -> party + " has had no call"))
          .thenAccept(SipText::ok);
    }

    private void connect(SipAgent.Dialog call, SipText gateways) {
      dialog = call;
      far = gateways.media("audio");
      byAddress.put(far, this);
    }

    private void received(PttPacket packet) {
      switch (packet.type()) {
        case HEARTBEAT, HEARTBEAT_QUERY ->
            transmit(PttPacket.of(PacketType.HEARTBEAT, 0).withInterval(HEARTBEAT_SECONDS));
        case REQUEST -> transmit(PttPacket.of(PacketType.GRANT, packet.tsn()));
        default -> packet.voice().forEach(block -> ear.hear(ByteBuffer.wrap(block.frame().data())));
      }
    }

    @Override
    public void keyUp(Runnable granted) {
      tsn = (tsn + 2) & PttPacket.MAX_TSN;
      transmit(PttPacket.of(PacketType.START, tsn).withTalker(radio));
      granted.run();
    }

    @Override
    public void send(Speech speech, int index) {
      HeaderWord header = index == 0 ? new HeaderWord(HeaderWord.CLEAR, party.id()) : null;
      VoiceBlock block = VoiceBlock.clear(index, speech.frames().get(index));
      transmit(
          PttPacket.of(PacketType.PROGRESS, tsn)
              .withTalker(radio)
              .withVoice(header, List.of(block)));
    }

    @Override
    public void unkey() {
      transmit(PttPacket.of(PacketType.END, tsn));
    }

    private void transmit(PttPacket packet) {
      var header = new RtpHeader(false, Sdp.USUAL_PAYLOAD_TYPE, ++sequence, sequence * 160, 1);
      voice.send(voice.buffer().writeBytes(packet.toBytes(header)), requireNonNull(far));
    }
  }
}
