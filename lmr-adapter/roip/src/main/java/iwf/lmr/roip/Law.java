package iwf.lmr.roip;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.G711;
import org.jspecify.annotations.Nullable;

/** The two laws of G.711, with their static payload types (RFC 3551 6). */
enum Law {
  PCMU(0, 0xFF),
  PCMA(8, 0xD5);

  /** The octets, and the samples, in a frame. */
  static final int FRAME = 160;

  final int payloadType;
  final byte silence;

  Law(int payloadType, int silence) {
    this.payloadType = payloadType;
    this.silence = (byte) silence;
  }

  static @Nullable Law of(int payloadType) {
    return payloadType == PCMU.payloadType ? PCMU : payloadType == PCMA.payloadType ? PCMA : null;
  }

  Codec codec() {
    return vocoder().codec();
  }

  /** The same frame in this law. */
  VoiceFrame convert(VoiceFrame frame) {
    if (frame.codec().equals(codec())) {
      return frame;
    }
    try (Vocoder.Encoder encoder = vocoder().newEncoder()) {
      return encoder.encode(samples(frame));
    }
  }

  /** Of a frame in either law. A lost one is silent. */
  static short[] samples(VoiceFrame frame) {
    short[] samples = new short[FRAME];
    Law law = frame.codec().equals(Codec.PCMU) ? PCMU : PCMA;
    try (Vocoder.Decoder decoder = law.vocoder().newDecoder()) {
      decoder.decode(frame, samples);
    }
    return samples;
  }

  private Vocoder vocoder() {
    return this == PCMU ? G711.MU_LAW : G711.A_LAW;
  }
}
