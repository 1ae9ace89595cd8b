package iwf.lmr.api;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A point on the earth, in degrees of WGS 84. North and east are positive. */
public final class Location {
  private final double latitude;
  private final double longitude;

  private Location(double latitude, double longitude) {
    this.latitude = latitude;
    this.longitude = longitude;
  }

  /**
   * Checks the ranges.
   *
   * @throws IllegalArgumentException if there is no such point
   */
  public static Location of(double latitude, double longitude) {
    if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
      throw new IllegalArgumentException(
          "latitude must be from -90 to 90 and longitude from -180 to 180, not "
              + latitude
              + " and "
              + longitude);
    }
    return new Location(latitude, longitude);
  }

  public double latitude() {
    return latitude;
  }

  public double longitude() {
    return longitude;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Location that
        && latitude == that.latitude
        && longitude == that.longitude;
  }

  @Override
  public int hashCode() {
    // Adding zero makes -0.0, which equals 0.0, hash like it.
    return Objects.hash(latitude + 0.0, longitude + 0.0);
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.5f, %.5f", latitude, longitude);
  }
}
