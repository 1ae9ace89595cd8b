package iwf.media.mcptt;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import iwf.core.floor.FloorPacket;
import iwf.core.media.Burst;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.media.Playout;
import iwf.core.media.RemoteMedia;
import iwf.core.media.SpeechFormat;
import iwf.core.media.VoicePort;
import iwf.core.time.Agenda;
import iwf.lmr.api.Channel;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.AmrWbPayload;
import iwf.media.codec.LinearPcm;
import iwf.media.codec.Vocoders;
import iwf.media.relay.RadioLine;
import iwf.media.relay.RelayContext;
import iwf.media.rtp.RtpHeader;
import iwf.media.srtp.Indexes;
import iwf.media.srtp.Srtp;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The real relay and codecs between fake sockets and a fake radio, on a fake clock. */
final class Bench implements RelayContext.Loop {
  static final Vocoders VOCODERS = Vocoders.builtIn();
  static final InetSocketAddress PEER = new InetSocketAddress(InetAddress.getLoopbackAddress(), 9);
  static final SpeechFormat EFFICIENT = amrWb(96, false, SpeechFormat.ALL_MODES);
  static final SpeechFormat ALIGNED = amrWb(97, true, SpeechFormat.ALL_MODES);
  static final SpeechFormat PCMU = new SpeechFormat(0, Codec.PCMU, false, 0);

  /** An RTP packet that left. */
  record Sent(long millis, RtpHeader header, List<VoiceFrame> frames) {}

  final Agenda agenda = new Agenda(0);
  final List<String> dropped = new ArrayList<>();
  final RelayContext context = new RelayContext(this, () -> this, VOCODERS, dropped::add);
  int drained;

  static SpeechFormat amrWb(int payloadType, boolean aligned, int modes) {
    return new SpeechFormat(payloadType, Codec.AMR_WB, aligned, modes);
  }

  /** A 400 Hz tone, or silence at amplitude 0. */
  static Sound tone(int rate, int frames, int amplitude) {
    return new Sound(rate, frames, amplitude);
  }

  record Sound(int rate, int frames, int amplitude) {
    List<VoiceFrame> in(Vocoder.Encoder encoder) {
      short[] samples = new short[rate / 50];
      for (int i = 0; i < samples.length; i++) {
        samples[i] = (short) (amplitude * Math.sin(2 * Math.PI * 400 * i / rate));
      }
      try (encoder) {
        return Stream.generate(() -> encoder.encode(samples)).limit(frames).toList();
      }
    }
  }

  static List<VoiceFrame> pcm(int frames, int amplitude) {
    return tone(8000, frames, amplitude).in(LinearPcm.NARROW.newEncoder());
  }

  /** Each frame's level, in decibels against a tone of amplitude 8000. */
  static List<Double> levels(List<VoiceFrame> frames) {
    Codec codec = frames.get(0).codec();
    short[] samples = new short[codec.samplesPerFrame()];
    var levels = new ArrayList<Double>();
    try (var decoder = VOCODERS.find(codec).orElseThrow().newDecoder()) {
      for (VoiceFrame frame : frames) {
        decoder.decode(frame, samples);
        double energy = 1;
        for (short sample : samples) {
          energy += (double) sample * sample;
        }
        levels.add(10 * Math.log10(energy / samples.length / (8000.0 * 8000 / 2)));
      }
    }
    return levels;
  }

  @Override
  public Agenda agenda() {
    return agenda;
  }

  @Override
  public void handle(Runnable event) {
    event.run();
    pass(0);
  }

  @Override
  public void execute(Runnable event) {
    agenda.soon(event);
  }

  void pass(int millis) {
    agenda.advanceTo(agenda.now() + millis * 1_000_000L);
  }

  long millis() {
    return agenda.now() / 1_000_000;
  }

  Playout play(Burst burst, VoicePort listener) {
    Playout playout = listener.play(burst, 0, () -> drained++);
    pass(0);
    return playout;
  }

  final class Radio implements Channel, Transmission {
    final List<VoiceFrame> heard = new ArrayList<>();
    final List<Long> times = new ArrayList<>();
    final RadioLine line;

    Radio(Codec codec, double fromRadio, double toRadio) {
      line = new RadioLine(context, this, codec, new RadioLine.Gains(fromRadio, toRadio));
      line.keyUp(Talker.UNKNOWN, null);
    }

    /** At the pace of speech. */
    void say(List<VoiceFrame> frames) {
      for (VoiceFrame frame : frames) {
        line.received(frame);
        pass(20);
      }
    }

    @Override
    public Transmission transmit(Talker talker, Transmission.Events events) {
      return this;
    }

    @Override
    public void send(VoiceFrame frame) {
      heard.add(frame);
      times.add(millis());
    }

    @Override
    public void end() {}
  }

  final class Phone implements McpttLine.Sockets, McpttPort.Events {
    final McpttLine line = new McpttLine(context, new Srtp(Indexes.EMPTY), this, 2);
    final List<Sent> sent = new ArrayList<>();
    final List<FloorPacket> floor = new ArrayList<>();
    SpeechFormat format;
    int ssrc = 7;
    int modeRequest = AmrWbPayload.NO_REQUEST;

    Phone connect(SpeechFormat sendFormat, int framesPerPacket) {
      format = sendFormat;
      var formats = List.of(EFFICIENT, ALIGNED, PCMU);
      line.connect(
          new RemoteMedia(PEER, true, format, formats, framesPerPacket, PEER, FloorOptions.NONE),
          this);
      pass(0);
      return this;
    }

    List<VoiceFrame> heard() {
      return sent.stream().flatMap(packet -> packet.frames().stream()).toList();
    }

    /** Sends a packet whose first frame is this far into the stream. */
    void sends(int sequence, int frameNumber, List<VoiceFrame> frames) {
      ByteBuf payload = Unpooled.buffer();
      if (format.codec().equals(Codec.AMR_WB)) {
        AmrWbPayload.pack(format.octetAligned(), modeRequest, frames, payload);
      } else {
        frames.forEach(frame -> payload.writeBytes(frame.data()));
      }
      int timestamp = frameNumber * format.codec().samplesPerFrame();
      sends(new RtpHeader(false, format.payloadType(), sequence, timestamp, ssrc), payload, PEER);
    }

    void sends(RtpHeader header, ByteBuf payload, InetSocketAddress from) {
      ByteBuffer packet = ByteBuffer.allocate(2048);
      header.write(packet);
      handle(() -> line.received(false, packet.put(payload.nioBuffer()).flip(), from));
    }

    @Override
    public void send(boolean isFloor, ByteBuffer datagram, InetSocketAddress recipient) {
      RtpHeader header = RtpHeader.read(datagram);
      ByteBuf payload = Unpooled.copiedBuffer(datagram);
      var frames = new ArrayList<VoiceFrame>();
      if (format.codec().equals(Codec.AMR_WB)) {
        assertEquals(15, AmrWbPayload.unpack(format.octetAligned(), payload, frames));
      } else {
        frames.add(VoiceFrame.of(format.codec(), ByteBufUtil.getBytes(payload)));
      }
      sent.add(new Sent(millis(), header, frames));
    }

    @Override
    public void floorPacket(FloorPacket packet) {
      floor.add(packet);
    }

    @Override
    public void voiceArrived(boolean speech) {}

    @Override
    public InetSocketAddress speechAddress() {
      return PEER;
    }

    @Override
    public InetSocketAddress floorAddress() {
      return PEER;
    }

    @Override
    public void close() {}
  }
}
