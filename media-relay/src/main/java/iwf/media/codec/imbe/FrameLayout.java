package iwf.media.codec.imbe;

import java.util.Arrays;

/**
 * Where the fields b0 to b(L+1) lie in a frame's 88 bits, which are ordered by how much an error in
 * them hurts. The last bit alternates from frame to frame.
 */
final class FrameLayout {
  static final int BYTES = 11;

  static final int PITCH = 0;
  static final int VOICING = 1;
  static final int GAIN = 2;
  static final int FIRST_COEFFICIENT = 3;
  static final int MAX_FIELDS = Pitch.MAX_HARMONICS + 2;

  private static final int FIELD_BITS = 87;
  private static final int WIDEST = 10;

  /** How many bits of the coefficients come before the voicing. */
  private static final int EARLY_BITS = 39;

  /** For each L, the widths of b3 to b(L+1) in hexadecimal digits. */
  private static final String[] WIDTHS = {
    "A9999987", // 9
    "998889765", // 10
    "8887797654", // 11
    "87777876543", // 12
    "777667765433", // 13
    "7666677544343", // 14
    "76665675443333", // 15
    "666556654433332", // 16
    "6655555544433232", // 17
    "65555545543333222", // 18
    "655445454433332321", // 19
    "6554454544332321321", // 20
    "55544445443322321321", // 21
    "554444444432322321221", // 22
    "5444443443432322221221", // 23
    "54444433433332321221221", // 24
    "544434334333323212212111", // 25
    "5443343343332232122112211", // 26
    "54433432432322322122112211", // 27
    "444334324323222321122112111", // 28
    "4443333243223222321121112111", // 29
    "44433332233223221321121112111", // 30
    "443333322332232212211211121111", // 31
    "4433333223322322122112111121110", // 32
    "43333332233223211221112111121111", // 33
    "433333222322232211221112111121110", // 34
    "4333332223222232111221112111021110", // 35
    "43333322213222132111221112111021110", // 36
    "433323222132222321112111121110211110", // 37
    "4333232221322213211121111211110211110", // 38
    "43332322213222132111221110211110211100", // 39
    "433323222132211321111221110211110211100", // 40
    "4332232211322211321111221110211110211100", // 41
    "43322322211322211221111221110211100211100", // 42
    "433223222113222112211112111102111002111100", // 43
    "4332232211132221122111121111021111002111100", // 44
    "43322322111322111221111221110021111002111100", // 45
    "333223221113221112211111221110021111002111100", // 46
    "3332232211132211112211111221110021111002111000", // 47
    "33322322111132211112211111221110021110002111000", // 48
    "333223221111322111122111102211100211100021111000", // 49
    "3332232211113221111221111022111002111100021110000", // 50
    "33322322111132111112211110221110002111100021111000", // 51
    "332223211111322111122111110221110002111100021111000", // 52
    "3322232111113221111122111110221110002111100021110000", // 53
    "33222322111103221111022111110221110002111100021110000", // 54
    "332223221111032211110221111102211100021110000211110000", // 55
    "3322232211110322111102211111022111000211110000211100000", // 56
  };

  /** For each L and each bit of the frame: 16 times its field, plus its weight in that field. */
  private static final int[][] PLACES = new int[WIDTHS.length][];

  static {
    Arrays.setAll(PLACES, row -> places(row + Pitch.MIN_HARMONICS));
  }

  private FrameLayout() {}

  /** Of a field from b3 on. */
  static int width(int harmonics, int field) {
    String row = WIDTHS[harmonics - Pitch.MIN_HARMONICS];
    return Character.digit(row.charAt(field - FIRST_COEFFICIENT), 16);
  }

  static byte[] pack(int[] fields, boolean odd) {
    int[] places = PLACES[Pitch.harmonics(fields[PITCH]) - Pitch.MIN_HARMONICS];
    byte[] frame = new byte[BYTES];
    for (int i = 0; i < FIELD_BITS; i++) {
      int bit = (fields[places[i] >> 4] >> (places[i] & 15)) & 1;
      frame[i / 8] |= (byte) (bit << (7 - i % 8));
    }
    frame[BYTES - 1] |= (byte) (odd ? 1 : 0);
    return frame;
  }

  /** Fills the fields, unless the frame has the wrong length or an invalid pitch. */
  static boolean unpack(byte[] frame, int[] fields) {
    if (frame.length != BYTES) {
      return false;
    }
    int pitch = (frame[0] & 0xfc) | ((frame[BYTES - 1] >> 1) & 3);
    if (pitch >= Pitch.COUNT) {
      return false;
    }
    int[] places = PLACES[Pitch.harmonics(pitch) - Pitch.MIN_HARMONICS];
    Arrays.fill(fields, 0);
    for (int i = 0; i < FIELD_BITS; i++) {
      int bit = (frame[i / 8] >> (7 - i % 8)) & 1;
      fields[places[i] >> 4] |= bit << (places[i] & 15);
    }
    return true;
  }

  private static int[] places(int harmonics) {
    int[] places = new int[FIELD_BITS];
    int at = place(places, 0, PITCH, 7, 2);
    at = place(places, at, GAIN, 5, 3);
    int voicingAt = at + EARLY_BITS;
    for (int weight = WIDEST - 1; weight >= 0; weight--) {
      for (int field = FIRST_COEFFICIENT; field <= harmonics + 1; field++) {
        if (weight < width(harmonics, field)) {
          at = place(places, at, field, weight, weight);
        }
        if (at == voicingAt) {
          at = place(places, at, VOICING, Pitch.band(harmonics) - 1, 0);
          at = place(places, at, GAIN, 2, 1);
        }
      }
    }
    at = place(places, at, GAIN, 0, 0);
    place(places, at, PITCH, 1, 0);
    return places;
  }

  private static int place(int[] places, int start, int field, int highest, int lowest) {
    int at = start;
    for (int weight = highest; weight >= lowest; weight--) {
      places[at++] = 16 * field + weight;
    }
    return at;
  }
}
