package iwf.bench.load;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.lmr.api.Codec;
import iwf.media.floor.FloorCodec;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** An MCPTT system whose phones are on the gateway's groups. */
final class Phones {
  static final String DOMAIN = "mcptt.example.com";
  static final String GATEWAY_DOMAIN = "lmr.example.org";

  private static final String GATEWAY = "sip:iwf@" + GATEWAY_DOMAIN;

  private static final String HEADERS =
      SipText.lines(
          """
      Accept-Contact: *;+g.3gpp.mcptt;require;explicit
      Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
      P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
      Supported: timer
      Session-Expires: 1800
      Content-Type: multipart/mixed;boundary=b
      """);

  private static final String SDP =
      SipText.lines(
          """
      v=0
      o=- 1 1 IN IP4 127.0.0.1
      s=-
      c=IN IP4 127.0.0.1
      t=0 0
      m=audio %d RTP/AVP %d
      i=speech
      a=rtpmap:%<d %s/%d
      m=application %d udp MCPTT
      a=fmtp:MCPTT mc_queueing;mc_priority=1
      """);

  private static final String BODY =
      SipText.lines(
          """
      --b
      Content-Type: application/sdp

      %s
      --b
      Content-Type: application/vnd.3gpp.mcptt-info+xml

      <?xml version="1.0" encoding="UTF-8"?>
      <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
      <session-type>%s</session-type>
      <mcptt-request-uri type="Normal"><mcpttURI>%s</mcpttURI></mcptt-request-uri>
      <mcptt-calling-user-id type="Normal"><mcpttURI>%s</mcpttURI></mcptt-calling-user-id>
      </mcptt-Params></mcpttinfo>
      --b--
      """);

  final SipAgent sip;

  private final RtpPort speech;
  private final Reactor.Socket floor;
  private final Map<InetSocketAddress, Leg> byFloor = new HashMap<>();
  private final Map<String, Leg> byCall = new HashMap<>();
  private final Map<String, Phone> invitable = new HashMap<>();

  /** Any SIP server may stand in for the gateway, if nobody talks. */
  Phones(Reactor reactor, InetSocketAddress gateway) {
    this.speech = new RtpPort(reactor);
    this.floor = reactor.open(this::floorArrived);
    this.sip = new SipAgent(reactor, gateway, this::serve);
  }

  private SipAgent.Content serve(SipText request) {
    String call = request.header("Call-ID");
    if (request.method().equals("BYE") && byCall.containsKey(call)) {
      byCall.get(call).close();
    } else if (request.method().equals("INVITE")) {
      String user = request.between("<mcpttURI>", "<");
      Phone phone = requireNonNull(invitable.get(user), user);
      if (!byCall.containsKey(call)) {
        phone.leg = new Leg(phone, SipAgent.Dialog.answering(request), request);
      }
      return new SipAgent.Content(contact() + "Content-Type: application/sdp\r\n", phone.sdp);
    }
    return SipAgent.Content.NONE;
  }

  private String contact() {
    return "Contact: <sip:phones@%s:%d>;+g.3gpp.mcptt\r\n".formatted(Reactor.HOST, sip.port());
  }

  private void floorArrived(ByteBuf datagram, InetSocketAddress sender) {
    Leg leg = byFloor.get(sender);
    if (leg != null) {
      FloorCodec.read(datagram.nioBuffer(), leg::floorPacket);
    }
  }

  /** One member of one group. */
  final class Phone implements Mouth {
    final Ear ear = new Ear();

    private final String id;
    private final String sdp;
    private final SipAgent.Content invitation;
    private @Nullable Leg leg;

    Phone(Group group, int member, Codec codec) {
      int type = codec.equals(Codec.AMR_WB) ? RtpPort.AMR_WB_TYPE : 0;
      this.id = group.member(member);
      this.sdp = SDP.formatted(speech.port(), type, codec.name(), codec.sampleRate(), floor.port());
      this.invitation =
          new SipAgent.Content(
              contact() + HEADERS, BODY.formatted(sdp, group.type(), group.id(), id));
      invitable.put(id, this);
    }

    /** Starts or joins its group's call. */
    CompletableFuture<Void> call() {
      return sip.invite(GATEWAY, id, GATEWAY, invitation)
          .thenAccept(
              answer -> leg = new Leg(this, SipAgent.Dialog.answeredBy(answer.ok()), answer));
    }

    /** A whole call, which is released as soon as it is set up. */
    CompletableFuture<Void> callAndHangUp() {
      return sip.invite(GATEWAY, id, GATEWAY, invitation)
          .thenCompose(answer -> sip.bye(SipAgent.Dialog.answeredBy(answer.ok())))
          .thenAccept(SipText::ok);
    }

    CompletableFuture<Void> hangUp() {
      Leg ending = leg();
      ending.close();
      return sip.bye(ending.dialog).thenAccept(SipText::ok);
    }

    /** Completes when its latest call has ended. */
    CompletableFuture<Void> released() {
      return leg().released;
    }

    @Override
    public void keyUp(Runnable granted) {
      leg().granted.add(granted);
      leg().send(new FloorMessage.Request(OptionalInt.of(1), null));
    }

    @Override
    public void send(Speech words, int index) {
      leg().stream.send(words, index);
    }

    @Override
    public void unkey() {
      leg().send(new FloorMessage.Release(null));
    }

    private Leg leg() {
      return requireNonNull(leg, () -> id + " has had no call");
    }
  }

  private final class Leg {
    final SipAgent.Dialog dialog;
    final RtpPort.Stream stream;
    final CompletableFuture<Void> released = new CompletableFuture<>();
    final Queue<Runnable> granted = new ArrayDeque<>(1);
    private final InetSocketAddress farFloor;

    Leg(Phone phone, SipAgent.Dialog dialog, SipText description) {
      this.dialog = dialog;
      this.stream = speech.connect(description.media("audio"), phone.ear);
      this.farFloor = description.media("application");
      byFloor.put(farFloor, this);
      byCall.put(dialog.callId(), this);
    }

    void floorPacket(FloorPacket packet) {
      if (packet.ackWanted()) {
        send(new FloorMessage.Ack(FloorMessage.Ack.FROM_PARTICIPANT, packet.message().subtype()));
      }
      if (packet.message() instanceof FloorMessage.Granted grant && !granted.isEmpty()) {
        grant.ssrc().ifPresent(stream::sendAs);
        granted.remove().run();
      }
    }

    void send(FloorMessage message) {
      ByteBuf datagram = floor.buffer();
      FloorCodec.write(FloorPacket.of(message), 1, datagram);
      floor.send(datagram, farFloor);
    }

    void close() {
      stream.close();
      byFloor.remove(farFloor, this);
      byCall.remove(dialog.callId());
      released.complete(null);
    }
  }
}
