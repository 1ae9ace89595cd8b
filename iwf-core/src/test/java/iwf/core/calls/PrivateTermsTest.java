package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.AnswerMode;
import iwf.core.signalling.Axis;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The six possible offers against what a radio can do (TS 29.379 6.10). */
class PrivateTermsTest extends PrivateRig {
  private static final List<String> OFFERS =
      List.of(
          "caller auto",
          "caller manual",
          "callee auto",
          "callee manual",
          "duplex auto",
          "duplex manual");

  private static CallTerms terms(String offer) {
    return CallTerms.USUAL
        .withDuplex(offer.startsWith("duplex"))
        .withCallerTalkingFirst(offer.startsWith("caller"))
        .withManualAnswer(offer.endsWith("manual"));
  }

  private void startWith(String abilities) {
    Map<String, Feature> names =
        Map.of(
            "half",
            Feature.HALF_DUPLEX_CALLS,
            "duplex",
            Feature.DUPLEX_CALLS,
            "caller",
            Feature.CALLER_TALKS_FIRST,
            "callee",
            Feature.CALLEE_TALKS_FIRST,
            "auto",
            Feature.AUTOMATIC_ANSWER,
            "manual",
            Feature.MANUAL_ANSWER);
    features = Stream.of(abilities.split(" ", -1)).map(names::get).collect(Collectors.toSet());
    engine.duplex = true;
    start();
  }

  private FakePhone offer(CallTerms terms) {
    return invite(
        invite -> {
          invite.media = terms;
          invite.answerMode = terms.isManualAnswer() ? AnswerMode.MANUAL : AnswerMode.AUTO;
        });
  }

  /** Each row gives the axes left out for a caller-first, a callee-first and a duplex offer. */
  static Stream<Arguments> table() {
    String[][] floors = {
      {"half caller", "", "T", "FT"},
      {"half callee", "T", "", "F"},
      {"half caller callee", "", "", "F"},
      {"duplex", "FT", "F", ""},
      {"duplex caller callee", "FT", "F", ""},
      {"half duplex caller", "", "T", ""},
      {"half duplex callee", "T", "", ""},
      {"half duplex caller callee", "", "", ""}
    };
    List<Arguments> rows = new ArrayList<>();
    for (String[] floor : floors) {
      for (String answers : List.of("auto", "manual", "auto manual")) {
        for (int i = 0; i < OFFERS.size(); i++) {
          String commencement = answers.contains(i % 2 == 0 ? "auto" : "manual") ? "" : "C";
          rows.add(
              Arguments.of(
                  floor[0] + " " + answers, OFFERS.get(i), floor[1 + i / 2] + commencement));
        }
      }
    }
    return rows.stream();
  }

  @ParameterizedTest
  @MethodSource("table")
  void changingTheAxesLeftOutMakesTheRetrySucceed(String abilities, String name, String leftOut) {
    startWith(abilities);
    CallTerms terms = terms(name);
    FakePhone phone = offer(terms);
    if (!leftOut.isEmpty()) {
      Map<Character, Axis> axes =
          Map.of('F', Axis.FLOOR_CONTROL, 'T', Axis.FIRST_TALKER, 'C', Axis.COMMENCEMENT);
      assertEquals(
          leftOut.chars().mapToObj(letter -> axes.get((char) letter)).collect(Collectors.toSet()),
          phone.unsupported);
      assertTrue(units.isEmpty(), "the radio was disturbed");
      terms =
          CallTerms.USUAL
              .withDuplex(terms.isDuplex() ^ leftOut.contains("F"))
              .withCallerTalkingFirst(terms.callerTalksFirst() ^ leftOut.contains("T"))
              .withManualAnswer(terms.isManualAnswer() ^ leftOut.contains("C"));
      phone = offer(terms);
    }
    assertEquals(terms, lastUnit().answers().terms);
    assertEquals(terms, phone.terms);
  }

  @Test
  void aRadioIsHalfDuplexUnlessItsProfileSaysOtherwise() {
    ladder.duplex = true;
    start();
    assertEquals(Set.of(Axis.FLOOR_CONTROL), offer(terms("duplex auto")).unsupported);
    invite(
        invite -> {
          invite.callees = List.of(LADDER);
          invite.media = terms("duplex auto");
        });
    assertTrue(lastUnit().terms.isDuplex());
  }

  @ParameterizedTest
  @CsvSource({
    "half caller callee auto,        caller auto,   COMMENCEMENT,  caller manual",
    "half caller callee auto,        caller auto,   FIRST_TALKER,  callee auto",
    "half caller auto,               caller auto,   FIRST_TALKER,",
    "half caller callee auto,        caller auto,   FLOOR_CONTROL,",
    "half duplex caller callee auto, caller auto,   FLOOR_CONTROL, duplex auto",
    "half duplex caller callee auto, duplex manual, FLOOR_CONTROL, callee manual",
    "half duplex caller auto,        duplex auto,   FLOOR_CONTROL, caller auto",
    "duplex auto,                    duplex auto,   FLOOR_CONTROL,",
    "duplex auto,                    duplex auto,   FIRST_TALKER,"
  })
  void ourOwnCallIsPlacedAgainIfTheRadioCanComply(
      String abilities, String first, Axis wanted, String second) {
    startWith(abilities);
    FakeUnit radio = dial(alice.unit, terms(first));
    lastPlaced().wants(wanted);
    if (second == null) {
      assertEquals(1, placed.size());
      assertEquals(PrivateCall.Refusal.FAILED, radio.refusal);
      assertNothingIsLeft();
    } else {
      assertEquals(terms(second), lastPlaced().request.terms());
      assertEquals(second.startsWith("caller"), lastPlaced().offer.implicitRequest());
      lastPlaced().answers();
      assertEquals(terms(second), radio.terms);
    }
  }

  @Test
  void itIsPlacedAgainOnlyOnce() {
    start();
    FakeUnit radio = dialAlice();
    lastPlaced().wants(Axis.COMMENCEMENT);
    lastPlaced().wants(Axis.FIRST_TALKER);
    assertEquals(2, placed.size());
    assertEquals(PrivateCall.Refusal.FAILED, radio.refusal);
    assertNothingIsLeft();
  }
}
