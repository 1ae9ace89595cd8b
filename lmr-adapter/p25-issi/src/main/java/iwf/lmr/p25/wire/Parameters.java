package iwf.lmr.p25.wire;

import iwf.lmr.api.CallTerms;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Multipart;
import iwf.sip.stack.SipMessage;
import java.text.ParseException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ISSI's own body part, of {@code name:value} lines. Each name has a short form too. */
public final class Parameters {
  /** What a call's INVITE means if it says nothing. */
  public static final CallTerms UNSTATED = CallTerms.USUAL.withManualAnswer(true);

  private static final String MEDIA_TYPE = "application/x-tia-p25-issi";
  private static final String BOUNDARY = "P25 ISSI body boundary";
  private static final String CHANNEL_AVAILABLE = "c-resavail:1";

  private static final Pattern DUPLEX = flag("c-duplex|c-d");
  private static final Pattern CALLEE_FIRST = flag("c-initrans|c-i");
  private static final Pattern AVAILABILITY_CHECK = flag("c-pref|c-prf");
  private static final Pattern PROTECTED = flag("c-protected|c-p");

  private final String text;

  private Parameters(String text) {
    this.text = text;
  }

  /** Some peers send them with no Content-Type. A body that cannot be read has none. */
  public static Parameters of(SipMessage message) {
    try {
      return new Parameters(
          message.parts().stream()
              .filter(part -> part.is(MEDIA_TYPE) || part.contentType().isEmpty())
              .map(BodyPart::text)
              .reduce("", (before, next) -> before + "\n" + next));
    } catch (ParseException e) {
      return new Parameters("");
    }
  }

  /** The body of a unit-to-unit call's INVITE, or of its 200. */
  public static BodyPart unitCall(Sdp media, CallTerms terms) {
    boolean calleeFirst = !terms.isDuplex() && !terms.callerTalksFirst();
    BodyPart parameters =
        part(
            "c-initrans:" + bit(calleeFirst),
            CHANNEL_AVAILABLE,
            "c-pref:" + bit(terms.isManualAnswer()),
            "c-duplex:" + bit(terms.isDuplex()));
    return Multipart.join(BOUNDARY, List.of(media.toUnitCallBody(), parameters));
  }

  /** The body of a unit-to-unit call's ACK. */
  public static BodyPart channelAvailable() {
    return part(CHANNEL_AVAILABLE);
  }

  /** The body of a unit's REGISTER. */
  public static BodyPart present() {
    return part("r-presence:1");
  }

  /** The body of a home's query. If it forces, an RFSS that serves the group registers again. */
  public static BodyPart query(boolean force) {
    return part("r-force:" + bit(force), "r-confirm:0");
  }

  /**
   * The profile of a group of ours: calls and emergencies are allowed, clear or encrypted, and a
   * higher priority interrupts. Calls are unconfirmed, and there is no telephone interconnect.
   */
  public static BodyPart groupProfile(int priority) {
    return part(
        "g-access:1",
        "g-pri:" + priority,
        "g-ecap:1",
        "g-eprempt:1",
        "g-rfhangt:0",
        "g-ccsetupT:0",
        "g-intmode:1",
        "g-sec:3",
        "g-ic:0",
        "g-icsecstart:0");
  }

  /** The terms that are stated, and for the rest those of {@code otherwise}. */
  public CallTerms terms(CallTerms otherwise) {
    boolean calleeFirst = !otherwise.isDuplex() && !otherwise.callerTalksFirst();
    return CallTerms.USUAL
        .withDuplex(isSet(DUPLEX, otherwise.isDuplex()))
        .withCallerTalkingFirst(!isSet(CALLEE_FIRST, calleeFirst))
        .withManualAnswer(isSet(AVAILABILITY_CHECK, otherwise.isManualAnswer()));
  }

  public boolean isEncrypted() {
    return isSet(PROTECTED, false);
  }

  private boolean isSet(Pattern flag, boolean otherwise) {
    Matcher line = flag.matcher(text);
    return line.find() ? line.group(1).equals("1") : otherwise;
  }

  private static Pattern flag(String names) {
    return Pattern.compile(
        "^(?:" + names + ") *: *([01]) *$", Pattern.MULTILINE | Pattern.CASE_INSENSITIVE);
  }

  private static int bit(boolean set) {
    return set ? 1 : 0;
  }

  private static BodyPart part(String... lines) {
    return BodyPart.text(MEDIA_TYPE, String.join("\r\n", lines) + "\r\n");
  }
}
