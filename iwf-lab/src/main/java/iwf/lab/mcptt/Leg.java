package iwf.lab.mcptt;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.media.FloorOptions;
import iwf.core.media.LocalMedia;
import iwf.core.media.RemoteMedia;
import iwf.core.media.SpeechFormat;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.signalling.Signalling;
import iwf.lab.site.Site;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.AmrWbPayload;
import iwf.media.floor.FloorCodec;
import iwf.media.rtp.RtpHeader;
import iwf.media.srtp.Fault;
import iwf.media.srtp.Guard;
import iwf.media.srtp.Srtp;
import iwf.security.MediaPolicy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The simulated system's end of one leg: its dialog, its speech and its floor messages. */
final class Leg implements PrivateSignalling.Events {
  /** Told on the site's thread. */
  interface Owner {
    /** Our invitation was accepted. */
    void answered(Leg leg);

    /** The gateway refused or left. With no refusal, it was the latter. */
    void over(Leg leg, @Nullable Refusal refusal);

    void floor(Leg leg, FloorMessage message);

    void voice(VoiceFrame frame, long arrival);

    default void ringing() {}

    /** A change that one end has accepted, or the gateway's word on how things stand. */
    default void changed(Indicators indicators, @Nullable McpttId user) {}

    /** In place of {@link #over}. */
    default void wantsOtherTerms(Set<Axis> axes) {}
  }

  private record Asked(Change change, CompletableFuture<Void> done) {}

  private static final Logger log = LoggerFactory.getLogger(Leg.class);
  private static final Srtp SRTP = Srtp.forFreshKeys();

  private final Site site;
  private final Owner owner;
  private final Site.Socket speech;
  private final Site.Socket floor;
  private final int floorSsrc = ThreadLocalRandom.current().nextInt();

  /** Floor messages can overtake the answer to our invitation. */
  private final List<ByteBuffer> early = new ArrayList<>();

  private final Deque<Asked> changes = new ArrayDeque<>();
  private int indicator;
  private @Nullable Dialog dialog;
  private @Nullable RemoteMedia remote;
  private @Nullable Guard speechGuard;
  private @Nullable Guard floorGuard;
  private @Nullable Talk talk;
  private int sequence;

  Leg(Site site, Owner owner) {
    this.site = site;
    this.owner = owner;
    try {
      this.speech = site.open(0, this::speechArrived);
      this.floor = site.open(0, (datagram, arrival) -> floorArrived(datagram));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void invite(Signalling signalling, Invitation invitation, FloorOptions options) {
    dialog = signalling.invite(invitation, describe(options), this);
  }

  void accept(
      Dialog.Incoming incoming, RemoteMedia offer, FloorOptions options, @Nullable String session) {
    dialog = incoming;
    connect(offer);
    incoming.accept(
        new Acceptance(describe(options), session, Acceptance.Remark.NONE, Report.NONE));
  }

  void call(PrivateSignalling signalling, PrivateSignalling.Request request, FloorOptions options) {
    dialog = signalling.call(request, describe(options), this);
  }

  /** A private call waits for its user, and can be hung up meanwhile. */
  void offered(PrivateDialog incoming) {
    dialog = incoming;
  }

  void accept(
      PrivateDialog incoming,
      RemoteMedia offer,
      FloorOptions options,
      CallTerms terms,
      McpttId callee) {
    connect(offer);
    incoming.accept(describe(options), terms, callee, Report.NONE);
  }

  private void connect(RemoteMedia media) {
    remote = media;
    if (media.policy() instanceof MediaPolicy policy) {
      Consumer<Fault> faults = fault -> log.warn("A packet {}", fault.cause());
      speechGuard = policy.speech() == null ? null : SRTP.speech(policy.speech(), faults);
      floorGuard = policy.floor() == null ? null : SRTP.floor(policy.floor(), ssrc -> true, faults);
    }
  }

  private static ByteBuffer seal(@Nullable Guard guard, ByteBuffer packet) {
    return guard == null ? packet : Objects.requireNonNull(guard.seal(packet, System.nanoTime()));
  }

  private static @Nullable ByteBuffer open(@Nullable Guard guard, ByteBuffer datagram) {
    return guard == null ? datagram : guard.open(datagram, System.nanoTime());
  }

  /** Once the leg is answered. */
  RemoteMedia remote() {
    return Objects.requireNonNull(remote);
  }

  boolean isAnswered() {
    return remote != null;
  }

  /** Whether the Floor Indicator of the gateway's last message said emergency. */
  boolean heardEmergency() {
    return (indicator & FloorPacket.EMERGENCY_CALL) != 0;
  }

  /** Upgrades the call, or cancels its urgency. */
  CompletableFuture<Void> change(McpttId user, Indicators indicators) {
    Asked asked = new Asked(new Change(user, indicators, false), site.promise());
    changes.add(asked);
    Objects.requireNonNull(dialog).change(asked.change());
    return asked.done();
  }

  void send(FloorMessage message) {
    ByteBuf out = Unpooled.buffer();
    FloorCodec.write(
        FloorPacket.of(message), remote().floorOptions().floorSsrc().orElse(floorSsrc), out);
    floor.send(seal(floorGuard, out.nioBuffer()), Objects.requireNonNull(remote().floor()));
  }

  /** Sends frames in real time, and then gives the time at which each left. */
  void talk(List<VoiceFrame> frames, int ssrc, Consumer<List<Long>> done) {
    talk = new Talk(frames, ssrc, done);
    talk.next(System.nanoTime());
  }

  void sendRtp(ByteBuffer packet) {
    speech.send(seal(speechGuard, packet), remote().speech());
  }

  /** Cuts a talk short. */
  void hush() {
    Talk over = talk;
    talk = null;
    if (over != null) {
      over.done.accept(List.copyOf(over.sentAt));
    }
  }

  void hangUp() {
    hush();
    changes.forEach(
        asked -> asked.done().completeExceptionally(new RefusedException("the call ended")));
    Objects.requireNonNull(dialog).hangUp();
    speech.close();
    floor.close();
  }

  @Override
  public void accepted(RemoteMedia answer) {
    site.execute(
        () -> {
          connect(answer);
          owner.answered(this);
          early.forEach(this::floorArrived);
        });
  }

  @Override
  public void refused(Refusal refusal) {
    site.execute(() -> owner.over(this, refusal));
  }

  @Override
  public void ringing() {
    site.execute(owner::ringing);
  }

  @Override
  public void wantsOtherTerms(Set<Axis> axes) {
    site.execute(() -> owner.wantsOtherTerms(axes));
  }

  @Override
  public void mediaChanged(RemoteMedia media) {
    site.execute(() -> remote = media);
  }

  @Override
  public void changeRequested(Change change, Change.Reply reply) {
    reply.accept(Report.NONE, false);
    site.execute(() -> owner.changed(change.indicators(), change.user()));
  }

  @Override
  public void changeAnswered(@Nullable Refusal refusal) {
    site.execute(
        () -> {
          Asked asked = changes.remove();
          if (refusal == null) {
            owner.changed(asked.change().indicators(), asked.change().user());
            asked.done().complete(null);
          } else {
            asked.done().completeExceptionally(new RefusedException(refusal));
          }
        });
  }

  @Override
  public void reported(Report report) {
    site.execute(() -> owner.changed(report.indicators(), null));
  }

  @Override
  public void ended() {
    site.execute(() -> owner.over(this, null));
  }

  private LocalMedia describe(FloorOptions options) {
    return new LocalMedia(speech.advertised(), floor.advertised(), options);
  }

  private void floorArrived(ByteBuffer datagram) {
    if (remote == null) {
      early.add(datagram);
      return;
    }
    ByteBuffer packet = open(floorGuard, datagram);
    if (packet != null) {
      FloorCodec.read(packet, this::floorPacket);
    }
  }

  private void floorPacket(FloorPacket packet) {
    if (packet.ackWanted()) {
      send(new FloorMessage.Ack(FloorMessage.Ack.FROM_PARTICIPANT, packet.message().subtype()));
    }
    indicator = packet.indicator();
    owner.floor(this, packet.message());
  }

  private void speechArrived(ByteBuffer datagram, long arrival) {
    ByteBuffer packet = open(speechGuard, datagram);
    if (remote == null
        || packet == null
        || RtpHeader.read(packet) == null
        || !packet.hasRemaining()) {
      return;
    }
    SpeechFormat format = remote.sendFormat();
    List<VoiceFrame> frames = new ArrayList<>();
    if (format.codec().equals(Codec.AMR_WB)) {
      AmrWbPayload.unpack(format.octetAligned(), Unpooled.wrappedBuffer(packet), frames);
    } else {
      byte[] samples = new byte[packet.remaining()];
      packet.get(samples);
      frames.add(VoiceFrame.of(format.codec(), samples));
    }
    frames.forEach(frame -> owner.voice(frame, arrival));
  }

  private final class Talk {
    final Consumer<List<Long>> done;
    final List<Long> sentAt = new ArrayList<>();
    private final List<VoiceFrame> frames;
    private final int ssrc;

    Talk(List<VoiceFrame> frames, int ssrc, Consumer<List<Long>> done) {
      this.frames = frames;
      this.ssrc = ssrc;
      this.done = done;
    }

    void next(long due) {
      if (talk != this) {
        return;
      }
      if (sentAt.size() == frames.size()) {
        hush();
        return;
      }
      ByteBuffer packet = packet(frames.get(sentAt.size()));
      sentAt.add(System.nanoTime());
      sendRtp(packet);
      long nextDue = due + VoiceFrame.DURATION.toNanos();
      site.at(nextDue, () -> next(nextDue));
    }

    private ByteBuffer packet(VoiceFrame frame) {
      SpeechFormat format = remote().sendFormat();
      ByteBuffer header = ByteBuffer.allocate(RtpHeader.SIZE);
      int timestamp = sequence * format.codec().samplesPerFrame();
      new RtpHeader(sentAt.isEmpty(), format.payloadType(), sequence++, timestamp, ssrc)
          .write(header);
      ByteBuf out = Unpooled.buffer().writeBytes(header.flip());
      if (format.codec().equals(Codec.AMR_WB)) {
        AmrWbPayload.pack(format.octetAligned(), AmrWbPayload.NO_REQUEST, List.of(frame), out);
      } else {
        out.writeBytes(frame.data());
      }
      return out.nioBuffer();
    }
  }
}
