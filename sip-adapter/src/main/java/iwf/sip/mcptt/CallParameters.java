package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Axis;
import iwf.lmr.api.CallTerms;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.schemas.PrivateCallOption;
import iwf.sip.stack.SipResponse;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The terms of a private call as {@code <private-call-params>}, and back (TS 29.379 6.10). */
final class CallParameters {
  private static final String NEEDS_FLOOR = "181 called user requires to use floor control";
  private static final String NEEDS_NO_FLOOR = "182 called user requires to not use floor control";

  private CallParameters() {}

  static McpttInfo accepting(CallTerms terms, McpttId callee) {
    return listing(terms, Set.of()).set(InfoKey.CALLED_PARTY_ID, callee.toString()).build();
  }

  static Rejection refusing(CallTerms offered, Set<Axis> unsupported) {
    String floor = offered.isDuplex() ? NEEDS_FLOOR : NEEDS_NO_FLOOR;
    return new Rejection(
            606, "unsupported_terms", unsupported.contains(Axis.FLOOR_CONTROL) ? floor : "")
        .with(Contents.part(listing(offered, unsupported).build()));
  }

  /** The axes on which a refusal asks for the other value. None, if it is about something else. */
  static Set<Axis> disputed(CallTerms offered, SipResponse refusal) {
    Set<Axis> axes = EnumSet.noneOf(Axis.class);
    listedIn(refusal)
        .ifPresent(
            listed ->
                Stream.of(Axis.values())
                    .filter(axis -> !listed.contains(option(offered, axis)))
                    .forEach(axes::add));
    if (Refusals.warns(refusal, NEEDS_FLOOR) || Refusals.warns(refusal, NEEDS_NO_FLOOR)) {
      axes.add(Axis.FLOOR_CONTROL);
    }
    return axes;
  }

  private static Optional<Set<PrivateCallOption>> listedIn(SipResponse refusal) {
    if (refusal.status() != 488 && refusal.status() != 606) {
      return Optional.empty();
    }
    try {
      return Contents.of(refusal).info().get(InfoKey.PRIVATE_CALL_PARAMS);
    } catch (Rejection unreadable) {
      // It is a refusal all the same.
      return Optional.empty();
    }
  }

  private static McpttInfo.Builder listing(CallTerms terms, Set<Axis> leftOut) {
    Set<PrivateCallOption> options =
        Stream.of(Axis.values())
            .filter(axis -> !leftOut.contains(axis))
            .map(axis -> option(terms, axis))
            .collect(Collectors.toSet());
    return McpttInfo.builder().set(InfoKey.PRIVATE_CALL_PARAMS, options);
  }

  private static PrivateCallOption option(CallTerms terms, Axis axis) {
    return switch (axis) {
      case FLOOR_CONTROL ->
          terms.isDuplex()
              ? PrivateCallOption.WITHOUT_FLOOR_CONTROL
              : PrivateCallOption.FLOOR_CONTROL;
      case FIRST_TALKER ->
          terms.callerTalksFirst()
              ? PrivateCallOption.IMPLICIT_FLOOR
              : PrivateCallOption.WITHOUT_IMPLICIT_FLOOR;
      case COMMENCEMENT ->
          terms.isManualAnswer()
              ? PrivateCallOption.MANUAL_COMMENCEMENT
              : PrivateCallOption.AUTOMATIC_COMMENCEMENT;
    };
  }
}
