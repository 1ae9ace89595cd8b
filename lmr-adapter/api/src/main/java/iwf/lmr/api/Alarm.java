package iwf.lmr.api;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One user's emergency alert, on a talkgroup or ad hoc. */
public final class Alarm {
  /** The talkgroup of an ad hoc alarm. */
  public static final int AD_HOC = 0;

  private final int unit;
  private final int talkgroup;
  private final String criteria;
  private final @Nullable Location location;
  private final String text;
  private final String user;

  private Alarm(
      int unit,
      int talkgroup,
      String criteria,
      @Nullable Location location,
      String text,
      String user) {
    this.unit = unit;
    this.talkgroup = talkgroup;
    this.criteria = criteria;
    this.location = location;
    this.text = text;
    this.user = user;
  }

  /** An alarm for everybody in a talkgroup's group. */
  public static Alarm on(int talkgroup, int unit) {
    return new Alarm(unit, talkgroup, "", null, "", "");
  }

  /** An alarm for the users who meet all the criteria, which commas separate. */
  public static Alarm adHoc(String criteria, int unit) {
    return new Alarm(unit, AD_HOC, criteria, null, "", "");
  }

  public Alarm withLocation(@Nullable Location location) {
    return new Alarm(unit, talkgroup, criteria, location, text, user);
  }

  public Alarm withText(String text) {
    return new Alarm(unit, talkgroup, criteria, location, text, user);
  }

  public Alarm withUser(String user) {
    return new Alarm(unit, talkgroup, criteria, location, text, user);
  }

  /** Who is in trouble. It may be {@link Talker#UNKNOWN_UNIT}. */
  public int unit() {
    return unit;
  }

  public int talkgroup() {
    return talkgroup;
  }

  public boolean isAdHoc() {
    return talkgroup == AD_HOC;
  }

  public String criteria() {
    return criteria;
  }

  public Optional<Location> location() {
    return Optional.ofNullable(location);
  }

  /** What the user added to an ad hoc alarm, or empty. */
  public String text() {
    return text;
  }

  /**
   * The MCPTT ID of who is in trouble, since phones may share a unit id. Only the gateway sets it.
   */
  public String user() {
    return user;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Alarm that
        && unit == that.unit
        && talkgroup == that.talkgroup
        && criteria.equals(that.criteria)
        && Objects.equals(location, that.location)
        && text.equals(that.text)
        && user.equals(that.user);
  }

  @Override
  public int hashCode() {
    return Objects.hash(unit, talkgroup, criteria, location, text, user);
  }

  @Override
  public String toString() {
    return "alarm of unit " + unit + (isAdHoc() ? ", ad hoc" : " on talkgroup " + talkgroup);
  }
}
