package iwf.bench.load;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.AmrWbPayload;
import iwf.media.codec.Resampler;
import iwf.media.codec.Vocoders;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * One transmission's frames, and what a listener must get for each. The latter are worked out here
 * with the same codecs, so that every frame which arrives is known by its bits.
 */
record Speech(List<VoiceFrame> frames, List<ByteBuffer> sent, List<ByteBuffer> expected) {
  static final long FRAME = VoiceFrame.DURATION.toNanos();
  static final Vocoders VOCODERS = Vocoders.builtIn();

  static Speech of(int frames, Codec from, Codec to) {
    List<VoiceFrame> spoken = sound(frames).encode(VOCODERS.require(from)).subList(0, frames);
    return new Speech(
        spoken, payloads(spoken), payloads(from.equals(to) ? spoken : transcode(spoken, to)));
  }

  /** Noise fills the pauses, which the gateway would otherwise cut to hide a delay. */
  static Sound sound(int frames) {
    List<short[]> spoken = new ArrayList<>();
    while (spoken.size() < frames) {
      Stream.of(Phrases.values()).forEach(phrase -> spoken.addAll(phrase.sound().frames()));
    }
    return Sound.ofFrames(16_000, spoken.subList(0, frames)).withNoise(15, 1);
  }

  static List<VoiceFrame> transcode(List<VoiceFrame> frames, Codec to) {
    Sound decoded = Sound.decode(VOCODERS.require(frames.get(0).codec()), frames);
    Resampler resampler = Resampler.between(decoded.rate(), to.sampleRate());
    short[] samples = new short[to.samplesPerFrame()];
    List<VoiceFrame> encoded = new ArrayList<>();
    try (Vocoder.Encoder encoder = VOCODERS.require(to).newEncoder()) {
      for (short[] frame : decoded.frames()) {
        resampler.convert(frame, samples);
        encoded.add(encoder.encode(samples));
      }
    }
    return encoded;
  }

  /** What a listener hears of these payloads. */
  static Sound decode(Codec codec, List<byte[]> payloads) {
    List<VoiceFrame> frames = new ArrayList<>();
    for (byte[] payload : payloads) {
      if (codec.equals(Codec.AMR_WB)) {
        AmrWbPayload.unpack(false, Unpooled.wrappedBuffer(payload), frames);
      } else {
        frames.add(VoiceFrame.of(codec, payload));
      }
    }
    return Sound.decode(VOCODERS.require(codec), frames);
  }

  private static List<ByteBuffer> payloads(List<VoiceFrame> frames) {
    return frames.stream().map(Speech::payload).map(ByteBuffer::wrap).toList();
  }

  private static byte[] payload(VoiceFrame frame) {
    if (!frame.codec().equals(Codec.AMR_WB)) {
      return frame.data();
    }
    ByteBuf packed = Unpooled.buffer();
    AmrWbPayload.pack(false, AmrWbPayload.NO_REQUEST, List.of(frame), packed);
    return ByteBufUtil.getBytes(packed);
  }

  Codec codec() {
    return frames.get(0).codec();
  }

  int length() {
    return frames.size();
  }

  Duration duration() {
    return VoiceFrame.DURATION.multipliedBy(length());
  }
}
