package iwf.core.privatecall;

import iwf.core.directory.PrivateProfile;
import iwf.core.directory.Radio;
import iwf.core.signalling.Axis;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.CallTerms;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;

/** Compares a call's terms with what a radio can do (TS 29.379 6.10). */
final class Terms {
  private Terms() {}

  /**
   * The axes on which the radio needs the other value. The first talker is judged for the kind of
   * floor that the radio will end up with, so that changing them all always gives an offer that it
   * can take.
   */
  static Set<Axis> unsupported(CallTerms offer, Radio radio, PrivateProfile profile) {
    Abilities system = radio.system().abilities();
    boolean canHalf = system.has(Feature.HALF_DUPLEX_CALLS);
    boolean canDuplex = system.has(Feature.DUPLEX_CALLS) && (profile.duplex() || !canHalf);
    boolean duplex = offer.isDuplex() ? canDuplex : !canHalf;
    boolean callerFirst = !duplex && system.has(Feature.CALLER_TALKS_FIRST);
    boolean calleeFirst = duplex || system.has(Feature.CALLEE_TALKS_FIRST) || !callerFirst;
    boolean manual = system.has(Feature.MANUAL_ANSWER);
    boolean automatic = system.has(Feature.AUTOMATIC_ANSWER) || !manual;

    Set<Axis> axes = EnumSet.noneOf(Axis.class);
    if (duplex != offer.isDuplex()) {
      axes.add(Axis.FLOOR_CONTROL);
    }
    if (!(offer.callerTalksFirst() ? callerFirst : calleeFirst)) {
      axes.add(Axis.FIRST_TALKER);
    }
    if (!(offer.isManualAnswer() ? manual : automatic)) {
      axes.add(Axis.COMMENCEMENT);
    }
    return axes;
  }

  /** With the other value on each of these axes. */
  static CallTerms changed(CallTerms terms, Set<Axis> axes) {
    return terms
        .withCallerTalkingFirst(terms.callerTalksFirst() != axes.contains(Axis.FIRST_TALKER))
        .withDuplex(terms.isDuplex() != axes.contains(Axis.FLOOR_CONTROL))
        .withManualAnswer(terms.isManualAnswer() != axes.contains(Axis.COMMENCEMENT));
  }

  /** What a calling radio can offer to a callee who wants these axes changed, if anything. */
  static Optional<CallTerms> comply(
      CallTerms terms, Set<Axis> wanted, Radio radio, PrivateProfile profile) {
    CallTerms next = changed(terms, wanted);
    Set<Axis> unable = unsupported(next, radio, profile);
    // How the callee answers is no matter to the caller; and a radio can do what it asked for.
    unable.remove(Axis.COMMENCEMENT);
    if (!wanted.contains(Axis.FLOOR_CONTROL)) {
      unable.remove(Axis.FLOOR_CONTROL);
    }
    if (next.equals(terms) || !Collections.disjoint(unable, wanted)) {
      return Optional.empty();
    }
    return Optional.of(changed(next, unable));
  }
}
