package iwf.lmr.websocket.wire;

import iwf.lmr.api.Alarm;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Location;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;

/** The adapter API's values, as the fields of events. */
public final class Fields {
  /** The most characters in an alarm's criteria, and in its text. */
  private static final int MAX_TEXT = 1000;

  private Fields() {}

  /** A unit that may be unknown. A bad one is too, since an emergency does not need a name. */
  public static int unitIfKnown(Event event, int maxUnit) {
    return event.spare("unit", name -> event.number(name, 0, maxUnit)).orElse(Talker.UNKNOWN_UNIT);
  }

  public static Talker talker(Event event, int maxUnit) {
    return Talker.of(unitIfKnown(event, maxUnit))
        .withUrgency(
            event.spare("urgency", name -> event.word(name, Urgency.class)).orElse(Urgency.NORMAL))
        .withPreemption(event.spare("preemptive", event::flag).orElse(false));
  }

  public static Event withTalker(Event event, Talker talker) {
    return event
        .with("unit", talker.unit())
        .with("urgency", talker.urgency())
        .with("preemptive", talker.isPreemptive());
  }

  public static CallTerms terms(Event event) {
    return CallTerms.USUAL
        .withDuplex(event.flag("duplex", false))
        .withCallerTalkingFirst(event.flag("callerTalksFirst", true))
        .withManualAnswer(event.flag("manualAnswer", false))
        .withUrgency(event.word("urgency", Urgency.NORMAL));
  }

  public static Event withTerms(Event event, CallTerms terms) {
    return event
        .with("duplex", terms.isDuplex())
        .with("callerTalksFirst", terms.callerTalksFirst())
        .with("manualAnswer", terms.isManualAnswer())
        .with("urgency", terms.urgency());
  }

  public static Location location(Event event) {
    Event point = event.object("location");
    return Location.of(point.degrees("latitude", 90), point.degrees("longitude", 180));
  }

  public static Event withLocation(Event event, Location location) {
    return event.with(
        "location",
        Event.object()
            .with("latitude", location.latitude())
            .with("longitude", location.longitude()));
  }

  /** Only a fault in whom the alarm is for can cost it. */
  public static Alarm alarm(Event event, int unit) {
    boolean adHoc = event.has("criteria") && !event.has("talkgroup");
    Alarm alarm =
        adHoc
            ? Alarm.adHoc(shortText(event, "criteria"), unit)
            : Alarm.on(event.id("talkgroup"), unit);
    return alarm
        .withLocation(event.spare("location", name -> location(event)).orElse(null))
        .withText(event.spare("text", name -> shortText(event, name)).orElse(""));
  }

  public static Event withAlarm(Event event, Alarm alarm) {
    event.with("unit", alarm.unit());
    if (alarm.isAdHoc()) {
      event.with("criteria", alarm.criteria());
    } else {
      event.with("talkgroup", alarm.talkgroup());
    }
    alarm.location().ifPresent(location -> withLocation(event, location));
    if (!alarm.text().isEmpty()) {
      event.with("text", alarm.text());
    }
    return alarm.user().isEmpty() ? event : event.with("user", alarm.user());
  }

  private static String shortText(Event event, String name) {
    String text = event.text(name);
    if (text.codePointCount(0, text.length()) > MAX_TEXT) {
      throw new BadEventException(name, "must have at most " + MAX_TEXT + " characters");
    }
    return text;
  }
}
