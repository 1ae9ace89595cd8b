package iwf.lmr.ambeserver;

import iwf.lmr.ambeserver.Packets.Answer;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;

/** AMBE+2, which is under patent, by way of licensed chips. No part of the codec is here. */
final class ChipVocoder implements Vocoder {
  private static final VoiceFrame SILENCE =
      VoiceFrame.of(Codec.AMBE2, HexFormat.of().parseHex("B9E881526173002A6B"));

  /** A lost frame is replaced by the last good one so many times, and then by silence. */
  private static final int REPEATS = 2;

  private final Pool pool;

  ChipVocoder(Pool pool) {
    this.pool = pool;
  }

  @Override
  public Codec codec() {
    return Codec.AMBE2;
  }

  @Override
  public void start() {
    pool.start();
  }

  @Override
  public void stop() {
    pool.stop();
  }

  @Override
  public Encoder newEncoder() {
    Pool.Lease lease = pool.lease(Answer.FRAME);
    return new Encoder() {
      @Override
      public VoiceFrame encode(short[] samples) {
        return VoiceFrame.of(Codec.AMBE2, lease.ask(Packets.speech(samples)));
      }

      @Override
      public void close() {
        lease.close();
      }
    };
  }

  @Override
  public Decoder newDecoder() {
    Pool.Lease lease = pool.lease(Answer.SPEECH);
    return new Decoder() {
      private VoiceFrame last = SILENCE;
      private int lost;

      @Override
      public void decode(VoiceFrame frame, short[] samples) {
        if (frame.data().length == Packets.FRAME_OCTETS) {
          last = frame;
          lost = 0;
        } else if (++lost > REPEATS) {
          last = SILENCE;
        }
        ByteBuffer.wrap(lease.ask(Packets.frame(last.data()))).asShortBuffer().get(samples);
      }

      @Override
      public void close() {
        lease.close();
      }
    };
  }

  @Override
  public Duration encoderDelay() {
    return Duration.ofMillis(60);
  }

  @Override
  public Duration decoderDelay() {
    return Duration.ofMillis(20);
  }

  @Override
  public VoiceFrame silence() {
    return SILENCE;
  }
}
