package iwf.schemas;

/**
 * An ellipsoid point in the coding of TS 23.032 6.1. Each code stands for an interval of a metre or
 * two, and is decoded to the middle of it, so that a point survives any number of conversions.
 *
 * @param latitudeCode a bit for south, then 23 bits of magnitude
 * @param longitudeCode 24 bits of two's complement, as an unsigned number
 */
public record Coordinate(int latitudeCode, int longitudeCode) {
  static final int MAX_CODE = 0xFFFFFF;
  static final int HALF = 1 << 23;

  public Coordinate {
    if (((latitudeCode | longitudeCode) & ~MAX_CODE) != 0) {
      throw new IllegalArgumentException("a coordinate's codes have 24 bits each");
    }
  }

  /** North and east are positive. The last interval includes the pole, and 180 east is 180 west. */
  public static Coordinate ofDegrees(double latitude, double longitude) {
    if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
      throw new IllegalArgumentException("no point is at " + latitude + ", " + longitude);
    }
    int magnitude = Math.min((int) (Math.abs(latitude) * HALF / 90), HALF - 1);
    return new Coordinate(
        latitude < 0 ? HALF | magnitude : magnitude,
        (int) Math.floor(longitude * HALF / 180) & MAX_CODE);
  }

  public double latitude() {
    double magnitude = (latitudeCode % HALF + 0.5) * 90 / HALF;
    return latitudeCode < HALF ? magnitude : -magnitude;
  }

  public double longitude() {
    int signed = longitudeCode < HALF ? longitudeCode : longitudeCode - 2 * HALF;
    return (signed + 0.5) * 180 / HALF;
  }
}
