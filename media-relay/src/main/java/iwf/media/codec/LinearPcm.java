package iwf.media.codec;

import iwf.lmr.api.Codec;

/** 16-bit little-endian samples , with loss concealment. */
public final class LinearPcm extends WaveformVocoder {
  public static final LinearPcm NARROW = new LinearPcm(Codec.PCM_8K);
  public static final LinearPcm WIDE = new LinearPcm(Codec.PCM_16K);

  private LinearPcm(Codec codec) {
    super(codec, 2);
  }

  @Override
  void write(short sample, byte[] data, int index) {
    data[2 * index] = (byte) sample;
    data[2 * index + 1] = (byte) (sample >> 8);
  }

  @Override
  short read(byte[] data, int index) {
    return (short) ((data[2 * index] & 0xff) | (data[2 * index + 1] << 8));
  }
}
