package iwf.core.signalling;

import iwf.core.directory.McpttId;
import iwf.lmr.api.Location;
import iwf.lmr.api.Urgency;
import org.jspecify.annotations.Nullable;

/**
 * What a request or answer says of emergency (TS 24.379 F.1.3). Null is an absent element.
 *
 * @param emergency {@code <emergency-ind>}; {@code <adhoc-emergency-ind>} for an ad hoc group
 * @param imminentPeril {@code <imminentperil-ind>}
 * @param alert {@code <alert-ind>}; {@code <adhoc-alert-ind>} for an ad hoc group
 * @param originatedBy whose alert is cancelled, if not the sender's
 * @param priority what Resource-Priority stands for; null if absent, or not a value of ours
 */
public record Indicators(
    @Nullable Boolean emergency,
    @Nullable Boolean imminentPeril,
    @Nullable Boolean alert,
    @Nullable McpttId originatedBy,
    @Nullable Location location,
    @Nullable Urgency priority) {
  public static final Indicators NONE = new Indicators(null, null, null, null, null, null);

  /** Starts a call at this urgency, or upgrades one to it, with no alert. */
  public static Indicators declaring(Urgency urgency) {
    return switch (urgency) {
      case NORMAL -> NONE;
      case IMMINENT_PERIL -> NONE.withImminentPeril(true).withPriority(urgency);
      case EMERGENCY -> NONE.withEmergency(true).withAlert(false).withPriority(urgency);
    };
  }

  /** Ends this urgency, and leaves alerts alone. */
  public static Indicators cancelling(Urgency urgency) {
    return stating(urgency, false).withPriority(Urgency.NORMAL);
  }

  /** This urgency's own indicator, and nothing else. */
  public static Indicators stating(Urgency urgency, boolean holds) {
    return switch (urgency) {
      case NORMAL -> NONE;
      case IMMINENT_PERIL -> NONE.withImminentPeril(holds);
      case EMERGENCY -> NONE.withEmergency(holds);
    };
  }

  /** The highest urgency that is set to true. */
  public Urgency declared() {
    return highest(true);
  }

  /** The highest urgency that is set to false. */
  public Urgency cancelled() {
    return highest(false);
  }

  private Urgency highest(Boolean value) {
    if (value.equals(emergency)) {
      return Urgency.EMERGENCY;
    }
    return value.equals(imminentPeril) ? Urgency.IMMINENT_PERIL : Urgency.NORMAL;
  }

  public boolean raisesAlert() {
    return Boolean.TRUE.equals(alert);
  }

  /** Beside an emergency that is declared, false only says that no alert comes with it. */
  public boolean cancelsAlert() {
    return Boolean.FALSE.equals(alert) && declared() != Urgency.EMERGENCY;
  }

  /** Whether none of the three indicators is present. */
  public boolean isEmpty() {
    return emergency == null && imminentPeril == null && alert == null;
  }

  /** Whether an INVITE to a controlling function may combine them so (6.3.3.1.17). */
  public boolean isValidRequest() {
    if (emergency == null) {
      return alert == null;
    }
    return imminentPeril == null && (emergency ? alert != null : !raisesAlert());
  }

  public Indicators withEmergency(@Nullable Boolean emergency) {
    return new Indicators(emergency, imminentPeril, alert, originatedBy, location, priority);
  }

  public Indicators withImminentPeril(@Nullable Boolean imminentPeril) {
    return new Indicators(emergency, imminentPeril, alert, originatedBy, location, priority);
  }

  public Indicators withAlert(@Nullable Boolean alert) {
    return new Indicators(emergency, imminentPeril, alert, originatedBy, location, priority);
  }

  public Indicators withOriginatedBy(@Nullable McpttId originatedBy) {
    return new Indicators(emergency, imminentPeril, alert, originatedBy, location, priority);
  }

  public Indicators withLocation(@Nullable Location location) {
    return new Indicators(emergency, imminentPeril, alert, originatedBy, location, priority);
  }

  public Indicators withPriority(@Nullable Urgency priority) {
    return new Indicators(emergency, imminentPeril, alert, originatedBy, location, priority);
  }
}
