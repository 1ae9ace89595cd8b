package iwf.media.relay;

import iwf.lmr.api.Codec;

/**
 * What an encoder makes. Listeners with the same target share its frames.
 *
 * @param mode AMR-WB's; 0 for other codecs
 * @param gain in decibels
 */
public record Target(Codec codec, int mode, double gain) {
  Target louder(double decibels) {
    return new Target(codec, mode, gain + decibels);
  }
}
