package iwf.core.media;

import iwf.lmr.api.Codec;

/**
 * One RTP payload format: AMR-WB, PCMU or PCMA.
 *
 * @param octetAligned AMR-WB's packing; otherwise bandwidth-efficient (RFC 4867 4.3, 4.4)
 * @param modeSet bit n is set if AMR-WB mode n may be sent
 */
public record SpeechFormat(int payloadType, Codec codec, boolean octetAligned, int modeSet) {
  public static final int ALL_MODES = 0x1FF;
}
