package iwf.lmr.websocket.wire;

import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A binary message: one byte of kind, four of talkgroup or call, and 20 ms of speech. */
public record Voice(Address address, VoiceFrame frame) {
  public static final List<Codec> CODECS =
      List.of(Codec.PCM_8K, Codec.PCMU, Codec.PCMA, Codec.IMBE, Codec.AMR_WB);

  private static final byte ON_TALKGROUP = 1;
  private static final byte IN_CALL = 2;
  private static final int HEADER = 5;

  /** By frame type, with the header byte (RFC 4867 5.3). Types 10 to 13 are reserved. */
  private static final int[] AMR_WB_BYTES = {
    18, 24, 33, 37, 41, 47, 51, 59, 61, 6, 0, 0, 0, 0, 1, 1
  };

  /** As the settings and the welcome name it. */
  public static String spell(Codec codec) {
    return codec.name().toLowerCase(Locale.ROOT);
  }

  public static Codec codec(String name) {
    return CODECS.stream().filter(codec -> spell(codec).equals(name)).findFirst().orElseThrow();
  }

  /** Empty if the message is of a kind that this version does not know. */
  public static Optional<Voice> read(byte[] message, Codec codec) {
    if (message.length > 0 && message[0] != ON_TALKGROUP && message[0] != IN_CALL) {
      return Optional.empty();
    } else if (message.length < HEADER) {
      throw new BadEventException("voice", "must start with a header of " + HEADER + " bytes");
    }
    Address address = new Address(message[0] == IN_CALL, ByteBuffer.wrap(message).getInt(1));
    byte[] data = Arrays.copyOfRange(message, HEADER, message.length);
    if (data.length > 0 && data.length != size(codec, data[0])) {
      throw new BadEventException(
          "voice",
          "must hold "
              + size(codec, data[0])
              + " bytes of "
              + spell(codec)
              + ", not "
              + data.length);
    }
    return Optional.of(
        new Voice(address, data.length == 0 ? VoiceFrame.lost(codec) : VoiceFrame.of(codec, data)));
  }

  private static int size(Codec codec, byte first) {
    if (codec.equals(Codec.AMR_WB)) {
      return AMR_WB_BYTES[(first >> 3) & 0xF];
    } else if (codec.equals(Codec.IMBE)) {
      return 11;
    }
    return codec.samplesPerFrame() * (codec.equals(Codec.PCM_8K) ? 2 : 1);
  }

  public byte[] toBytes() {
    return ByteBuffer.allocate(HEADER + frame.data().length)
        .put(address.isCall() ? IN_CALL : ON_TALKGROUP)
        .putInt(address.id())
        .put(frame.data())
        .array();
  }
}
