package iwf.media.mcptt;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import iwf.core.media.RemoteMedia;
import iwf.core.media.SpeechFormat;
import iwf.core.time.Agenda;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.AmrWbPayload;
import iwf.media.relay.Outlet;
import iwf.media.relay.Target;
import iwf.media.rtp.RtpHeader;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/**
 * Makes one leg's RTP of frames (RFC 3550, RFC 4867). One numbering runs through all its bursts.
 */
final class RtpSender implements Outlet {
  private static final long FRAME = VoiceFrame.DURATION.toNanos();

  /** A longer wait for a frame was a pause, and the timestamp shows it. */
  private static final long PAUSE = Duration.ofMillis(200).toNanos();

  /** Unassigned, so every receiver ignores it (RFC 6263 4.6). */
  static final int KEEP_ALIVE_TYPE = 20;

  private final Agenda agenda;
  private final int preferredMode;
  private final Consumer<ByteBuf> wire;
  private final List<VoiceFrame> bundle = new ArrayList<>();
  private final ByteBuffer header = ByteBuffer.allocate(RtpHeader.SIZE);
  private final ByteBuf packet = Unpooled.buffer(128);
  private SpeechFormat format;
  private int framesPerPacket;
  private int requestedMode = AmrWbPayload.NO_REQUEST;
  private int allowedModes;
  private Target target;
  private int ssrc = ThreadLocalRandom.current().nextInt();
  private int sequence = ThreadLocalRandom.current().nextInt(0x8000);

  /** Of the first frame in the bundle. */
  private int timestamp = ThreadLocalRandom.current().nextInt();

  /** When the next frame would come if speech went on. */
  private long due;

  private boolean newBurst = true;
  private boolean inSpurt;
  private boolean marker;

  /**
   * Makes one that sends in this format.
   *
   * @param wire copies each packet
   */
  RtpSender(Agenda agenda, int preferredMode, RemoteMedia remote, Consumer<ByteBuf> wire) {
    this.agenda = agenda;
    this.preferredMode = preferredMode;
    this.wire = wire;
    this.due = agenda.now();
    this.format = remote.sendFormat();
    this.framesPerPacket = remote.framesPerPacket();
    this.target = chooseTarget();
  }

  void renegotiate(RemoteMedia remote) {
    flush();
    format = remote.sendFormat();
    framesPerPacket = remote.framesPerPacket();
    target = chooseTarget();
  }

  /** The peer's CMR stands until its next one (RFC 4867 4.3.1). */
  void modeRequested(int mode) {
    if (mode != requestedMode) {
      requestedMode = mode;
      target = chooseTarget();
    }
  }

  void sendAs(int next) {
    if (next != ssrc) {
      flush();
      ssrc = next;
      inSpurt = false;
    }
  }

  void keepAlive() {
    flush();
    new RtpHeader(false, KEEP_ALIVE_TYPE, sequence++, timestamp, ssrc).write(header.clear());
    wire.accept(packet.clear().writeBytes(header.flip()));
  }

  void startBurst() {
    newBurst = true;
  }

  /** The best mode that is not above the one asked for; failing that, the lowest of the set. */
  private Target chooseTarget() {
    if (!format.codec().equals(Codec.AMR_WB)) {
      return new Target(format.codec(), 0, 0);
    }
    int modes = format.modeSet();
    boolean requested = requestedMode < AmrWbPayload.SID && (modes >> requestedMode & 1) != 0;
    allowedModes = requested ? modes & upTo(requestedMode) : modes;
    int wanted = modes & upTo(requested ? requestedMode : preferredMode);
    int mode = Integer.numberOfTrailingZeros(wanted != 0 ? Integer.highestOneBit(wanted) : modes);
    return new Target(Codec.AMR_WB, mode, 0);
  }

  private static int upTo(int mode) {
    return (2 << mode) - 1;
  }

  @Override
  public Target target() {
    return target;
  }

  @Override
  public boolean takes(VoiceFrame frame) {
    if (!frame.codec().equals(format.codec())) {
      return false;
    }
    int type = typeOf(frame);
    return !frame.codec().equals(Codec.AMR_WB)
        || type >= AmrWbPayload.SID
        || (allowedModes >> type & 1) != 0;
  }

  @Override
  public boolean isRadio() {
    return false;
  }

  @Override
  public void send(VoiceFrame frame) {
    keepTime();
    int type = typeOf(frame);
    if (type >= AmrWbPayload.SPEECH_LOST || !frame.codec().equals(format.codec())) {
      // Every receiver conceals a missing packet; not all take frame type 14.
      flush();
      timestamp += format.codec().samplesPerFrame();
      if (type == AmrWbPayload.NO_DATA) {
        inSpurt = false;
      } else {
        sequence++;
      }
      return;
    }
    boolean speech = type != AmrWbPayload.SID;
    if (speech && !inSpurt) {
      flush();
      marker = true; // RFC 4867 4.1
    }
    inSpurt = speech;
    bundle.add(frame);
    if (bundle.size() >= framesPerPacket) {
      flush();
    }
  }

  /** Timestamps follow the clock through a pause (RFC 3550 5.1). */
  private void keepTime() {
    long late = agenda.now() - due;
    if (newBurst || late > PAUSE) {
      flush();
      timestamp += (int) (Math.max(0, late) / FRAME * format.codec().samplesPerFrame());
      due = agenda.now();
      newBurst = false;
      inSpurt = false;
    }
    due += FRAME;
  }

  @Override
  public void flush() {
    if (bundle.isEmpty()) {
      return;
    }
    new RtpHeader(marker, format.payloadType(), sequence++, timestamp, ssrc).write(header.clear());
    packet.clear().writeBytes(header.flip());
    if (format.codec().equals(Codec.AMR_WB)) {
      AmrWbPayload.pack(format.octetAligned(), AmrWbPayload.NO_REQUEST, bundle, packet);
    } else {
      bundle.forEach(frame -> packet.writeBytes(frame.data()));
    }
    timestamp += bundle.size() * format.codec().samplesPerFrame();
    marker = false;
    bundle.clear();
    wire.accept(packet);
  }

  /** A G.711 frame counts as speech, or as lost. */
  static int typeOf(VoiceFrame frame) {
    return frame.isLost() || frame.codec().equals(Codec.AMR_WB) ? AmrWbPayload.frameType(frame) : 0;
  }
}
