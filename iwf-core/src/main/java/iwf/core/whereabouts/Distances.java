package iwf.core.whereabouts;

import iwf.lmr.api.Location;

/** Distances over the earth, taken as a sphere: good to half a percent. */
public final class Distances {
  private static final double EARTH_RADIUS_METRES = 6_371_000;

  private Distances() {}

  /** By the haversine formula, which stays exact for short distances. */
  public static double metresBetween(Location from, Location to) {
    double north = Math.sin(Math.toRadians(to.latitude() - from.latitude()) / 2);
    double east = Math.sin(Math.toRadians(to.longitude() - from.longitude()) / 2);
    double narrowing =
        Math.cos(Math.toRadians(from.latitude())) * Math.cos(Math.toRadians(to.latitude()));
    double chord = Math.sqrt(north * north + narrowing * east * east);
    return 2 * EARTH_RADIUS_METRES * Math.asin(Math.min(1, chord));
  }
}
