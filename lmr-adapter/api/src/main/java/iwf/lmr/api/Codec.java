package iwf.lmr.api;

/**
 * How the bytes of a frame are to be read.
 *
 * @param sampleRate of the speech that it codes: 8000 or 16000
 */
public record Codec(String name, int sampleRate) {
  /** P25 full rate: 11 bytes, without error correction. */
  public static final Codec IMBE = new Codec("IMBE", 8000);

  /** 160 samples, 16-bit little-endian. */
  public static final Codec PCM_8K = new Codec("PCM-8k", 8000);

  /** 320 samples, 16-bit little-endian. */
  public static final Codec PCM_16K = new Codec("PCM-16k", 16000);

  /**
   * DMR's AMBE+2: 9 bytes, with error correction, as they lie in a burst. No vocoder is built in.
   */
  public static final Codec AMBE2 = new Codec("AMBE+2", 8000);

  /** G.711 mu-law: 160 bytes. */
  public static final Codec PCMU = new Codec("PCMU", 8000);

  /** G.711 A-law: 160 bytes. */
  public static final Codec PCMA = new Codec("PCMA", 8000);

  /** One frame in the storage format of RFC 4867 5.3, header byte first. */
  public static final Codec AMR_WB = new Codec("AMR-WB", 16000);

  public int samplesPerFrame() {
    return sampleRate / 50;
  }
}
