package iwf.media.mcptt;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import iwf.core.media.Burst;
import iwf.core.media.RemoteMedia;
import iwf.core.media.SpeechFormat;
import iwf.core.time.Agenda;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.AmrWbPayload;
import iwf.media.relay.Inlet;
import iwf.media.relay.RelayContext;
import iwf.media.rtp.Reorderer;
import iwf.media.rtp.RtpHeader;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Makes an unbroken run of 20 ms frames of one leg's RTP, whatever the network did to it. */
final class RtpReceiver implements Reorderer.Sink<RtpReceiver.Arrival> {
  /** What the leg does with it. */
  interface Events {
    /** Said before the packet's frames are added. */
    void arrived(boolean speech);

    void modeRequested(int mode);
  }

  /** A packet's frames. Those of G.711 are one run of any length, still to be cut. */
  static final class Arrival {
    private final List<VoiceFrame> frames = new ArrayList<>(1);
    private Codec codec = Codec.AMR_WB;
    private int ssrc;
    private int timestamp;
  }

  /** How long a packet waits for an earlier one. Packets in order never wait. */
  static final Duration PATIENCE = Duration.ofMillis(60);

  /** Frames that stand in for one gap. Concealment has faded out long before. */
  static final int MAX_GAP = 10;

  /** A sender in DTX sends a SID every eighth frame. Comfort noise outlasts two lost ones. */
  static final int MAX_COMFORT = 24;

  private final RelayContext context;
  private final Events events;
  private final Inlet inlet;
  private final Reorderer<Arrival> reorderer = new Reorderer<>(PATIENCE, this);
  private final Agenda.Timer patience;
  private final Agenda.Timer comfort;
  private final ByteBuffer g711 = ByteBuffer.allocate(Codec.PCMU.samplesPerFrame());

  /** A copy costs less than wrapping the socket's buffer. */
  private final ByteBuf amrWb = Unpooled.buffer(64);

  private List<SpeechFormat> formats = List.of();
  private @Nullable SpeechFormat lastFormat;

  /** Filled again for each packet, unless the reorderer has kept it. */
  private Arrival spare = new Arrival();

  // Of this burst's last packet, which the next is measured against.
  private @Nullable Codec previousCodec;
  private int previousSsrc;
  private int previousFrames;

  private int nextTimestamp;
  private int comfortFrames;

  /** The SSRC that opened this burst. */
  private OptionalInt talker = OptionalInt.empty();

  private OptionalInt ignored = OptionalInt.empty();

  RtpReceiver(RelayContext context, Events events) {
    this.context = context;
    this.events = events;
    this.inlet = new Inlet(context, false, 0, this::reset);
    this.patience = context.agenda().timer(this::expire);
    this.comfort = context.agenda().timer(this::addComfortNoise);
  }

  void ignoreFirstTalker(boolean ignore) {
    ignored = ignore && inlet.isCapturing() ? talker : OptionalInt.empty();
  }

  Burst capture() {
    talker = OptionalInt.empty();
    return inlet.capture();
  }

  void accept(RemoteMedia remote) {
    formats = remote.receiveFormats();
    lastFormat = remote.sendFormat();
  }

  void received(ByteBuffer packet) {
    int start = packet.position();
    if (!RtpHeader.skip(packet)) {
      dropped("malformed-rtp");
      return;
    }
    RtpHeader header = RtpHeader.at(packet, start);
    if (ignored.isPresent() && ignored.getAsInt() == header.ssrc()) {
      dropped("overridden");
      return;
    }
    if (talker.isEmpty() && packet.hasRemaining()) {
      talker = OptionalInt.of(header.ssrc());
    }
    Arrival arrival = spare;
    arrival.ssrc = header.ssrc();
    arrival.timestamp = header.timestamp();
    arrival.frames.clear();
    arrival.codec = unpack(header.payloadType(), packet, arrival.frames);
    if (!arrival.frames.isEmpty()) {
      events.arrived(hasSpeech(arrival.frames));
    }
    // Even a packet that is of no use keeps its place, so that the next does not wait for it.
    reorderer.offer(header.ssrc(), header.sequence(), arrival, context.agenda().now());
    if (reorderer.isWaiting()) {
      spare = new Arrival();
    }
    awaitGap();
  }

  private static boolean hasSpeech(List<VoiceFrame> frames) {
    for (int i = 0; i < frames.size(); i++) {
      if (RtpSender.typeOf(frames.get(i)) < AmrWbPayload.SID) {
        return true;
      }
    }
    return false;
  }

  /** Adds the frames, and gives their codec. */
  private Codec unpack(int payloadType, ByteBuffer payload, List<VoiceFrame> frames) {
    SpeechFormat format = formatOf(payloadType);
    if (format == null) {
      // An empty one is a keep-alive (RFC 6263 4.6).
      if (payload.hasRemaining()) {
        dropped("unknown-payload-type");
      }
      return Codec.AMR_WB;
    }
    if (format.codec().equals(Codec.AMR_WB)) {
      int mode =
          AmrWbPayload.unpack(format.octetAligned(), amrWb.clear().writeBytes(payload), frames);
      if (mode == AmrWbPayload.MALFORMED) {
        dropped("malformed-amr-wb");
      } else {
        lastFormat = format;
        events.modeRequested(mode);
      }
    } else if (payload.hasRemaining()) {
      byte[] samples = new byte[payload.remaining()];
      payload.get(samples);
      frames.add(VoiceFrame.of(format.codec(), samples));
    }
    return format.codec();
  }

  private @Nullable SpeechFormat formatOf(int payloadType) {
    for (int i = 0; i < formats.size(); i++) {
      SpeechFormat format = formats.get(i);
      if (format.payloadType() == payloadType) {
        return format;
      }
    }
    // A server may relay each talker's own dynamic type. AMR-WB's strict lengths keep out the rest.
    boolean dynamic = payloadType >= 96;
    return dynamic && lastFormat != null && lastFormat.codec().equals(Codec.AMR_WB)
        ? lastFormat
        : null;
  }

  @Override
  public void next(Arrival arrival, int missingBefore) {
    if (arrival.frames.isEmpty()) {
      return;
    }
    comfort.stop();
    int surplus = bridge(arrival, missingBefore);
    previousCodec = inlet.isCapturing() ? arrival.codec : null;
    previousSsrc = arrival.ssrc;
    previousFrames = arrival.frames.size();
    nextTimestamp = arrival.timestamp;
    if (!arrival.codec.equals(Codec.AMR_WB)) {
      cut(arrival.frames.get(0));
      return;
    }
    int type = 0;
    for (int i = 0; i < arrival.frames.size(); i++) {
      VoiceFrame frame = arrival.frames.get(i);
      type = AmrWbPayload.frameType(frame);
      nextTimestamp += Codec.AMR_WB.samplesPerFrame();
      if (type != AmrWbPayload.NO_DATA || surplus-- <= 0) {
        inlet.add(frame);
      }
    }
    if (previousCodec != null && (type == AmrWbPayload.SID || type == AmrWbPayload.NO_DATA)) {
      comfortFrames = 0;
      comfort.start(VoiceFrame.DURATION.multipliedBy(2L + arrival.frames.size()));
    }
  }

  /** Marks the time before this packet. Returns how many frames too many were added for it. */
  private int bridge(Arrival arrival, int missing) {
    if (!arrival.codec.equals(previousCodec) || arrival.ssrc != previousSsrc) {
      g711.clear();
      return 0;
    }
    int gap = (arrival.timestamp - nextTimestamp) / arrival.codec.samplesPerFrame();
    boolean paused = missing == 0 && arrival.codec.equals(Codec.AMR_WB);
    for (int i = 0; i < missing; i++) {
      dropped("lost");
    }
    // A timestamp far ahead with nothing missing is a restart or a long pause: nothing to mark.
    int frames = gap <= MAX_GAP ? gap : Math.min(missing * previousFrames, MAX_GAP);
    for (int i = 0; i < frames; i++) {
      inlet.add(paused ? AmrWbPayload.NO_DATA_FRAME : VoiceFrame.lost(arrival.codec));
    }
    return Math.max(0, -gap);
  }

  /** G.711 may come 10 or 30 ms at a time. */
  private void cut(VoiceFrame run) {
    nextTimestamp += run.data().length;
    if (g711.position() == 0 && run.data().length == g711.capacity()) {
      inlet.add(run);
      return;
    }
    for (byte sample : run.data()) {
      if (!g711.put(sample).hasRemaining()) {
        byte[] frame = new byte[g711.capacity()];
        g711.flip().get(frame).clear();
        inlet.add(VoiceFrame.of(run.codec(), frame));
      }
    }
  }

  /** Between SIDs nothing is sent, but the decoder needs a frame to make each 20 ms of noise. */
  private void addComfortNoise() {
    inlet.add(AmrWbPayload.NO_DATA_FRAME);
    nextTimestamp += Codec.AMR_WB.samplesPerFrame();
    if (++comfortFrames < MAX_COMFORT) {
      comfort.start(VoiceFrame.DURATION);
    }
  }

  @Override
  public void dropped(String reason) {
    context.dropped().accept(reason);
  }

  /** Adds what waits to the burst that is ending, and measures no gap across to the next. */
  void reset() {
    reorderer.flush();
    patience.stop();
    comfort.stop();
    previousCodec = null;
  }

  private void expire() {
    reorderer.expire(context.agenda().now());
    awaitGap();
  }

  private void awaitGap() {
    if (reorderer.isWaiting()) {
      patience.startAt(reorderer.deadline());
    } else {
      patience.stop();
    }
  }
}
