package iwf.core.sim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.time.Agenda;
import iwf.lmr.api.Talker;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each check can fail: the core is compiled with one fault, and the simulation must name it. */
class MutantsTest {
  private static final Path SOURCES =
      Path.of(System.getProperty("iwf.root"), "iwf-core/src/main/java/iwf/core");
  private static final int HOURS = 200;

  @TempDir Path folder;

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ONE_TALKER          | mixes two talkers         | controlling/LegVoice | listening.start(talk, from); | port.play(talk.burst(), from, () -> {});
          ONE_TALKER          | granted two legs          | floor/FloorServer    | contend(seat, holder, implicit); | seat.answer(new FloorMessage.Granted(1, 1, OptionalInt.empty()));
          ONE_TALKER          | passes on two talkers     | radio/Radios         | onAir.end(); | ;
          RIGHT_AUDIENCE      | PHONE hears a call        | controlling/ControlledGroup | running.expel(member) | running.review()
          RIGHT_AUDIENCE      | hears a call              | radio/Guests         | radios.remove(name);\\n    loan.end(); | loan.end();
          SILENT_AFTER_DENIAL | speech without the floor  | floor/FloorParticipant | events.refused(deny.loss()); | events.granted(OptionalInt.empty());
          SILENT_AFTER_DENIAL | heard without the floor   | controlling/LegVoice | speaking.finish(); | ;
          KEY_UP_ENDS         | stuck on the air          | radio/Transmitter    | current.refused(Transmission.Refusal.UNAVAILABLE); | ;
          ONE_ANSWER          | has no answer             | privatecall/PhoneCaller | dialog.refuse(refusal); | ;
          ONE_ANSWER          | answered twice            | privatecall/RadioParty | unanswered.accept(terms); | unanswered.accept(terms); unanswered.accept(terms);
          EMERGENCY_DELIVERED | is not on disk            | desk/Ledger          | waiter.accept(stored) | waiter.accept(true)
          EMERGENCY_DELIVERED | neither delivered nor     | desk/Deliveries      | answer.is(Verdict.FAILED) | false
          EMERGENCY_DELIVERED | never told of             | participating/RemoteCondition | refusal == Refusal.UNREACHABLE | refusal == Refusal.UNREACHABLE && wishes.remove(wish)
          EMERGENCY_DELIVERED | neither told nor pending  | controlling/GroupCall | host.emergency().tellByMessage(user, believed); | ;
          NOTHING_LEFT        | still in use              | controlling/LegVoice | port.close(); | ;
          NOTHING_LEFT        | Locator.fixes             | remote/Locator       | fixes.remove(fix); | ;
          """)
  void theSimulationNotices(
      Invariant broken, String symptom, String source, String right, String wrong)
      throws Exception {
    compile(source, right.translateEscapes(), wrong);

    URL[] path = {
      folder.toUri().toURL(), homeOf(Hunt.class), homeOf(Agenda.class), homeOf(Talker.class)
    };
    try (URLClassLoader mutant = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      Object found =
          mutant
              .loadClass(Hunt.class.getName())
              .getMethod("find", String.class, String.class)
              .invoke(null, broken.name(), symptom);
      assertNotNull(found, "the fault went unnoticed for " + HOURS + " hours");
    }
  }

  /** Runs in the mutant's class loader. */
  public static final class Hunt {
    private Hunt() {}

    public static String find(String invariant, String symptom) {
      return IntStream.range(0, HOURS)
          .mapToObj(seed -> Simulate.run(seed, 1).violations().get((long) seed))
          .filter(Objects::nonNull)
          .map(Violation::getMessage)
          .filter(message -> message.startsWith(invariant) && message.contains(symptom))
          .findFirst()
          .orElse(null);
    }
  }

  private void compile(String source, String right, String wrong) throws Exception {
    Path original = SOURCES.resolve(source + ".java");
    String text = Files.readString(original);
    assertTrue(
        text.contains(right) && text.indexOf(right) == text.lastIndexOf(right),
        source + " has changed, and no longer has this once: " + right);
    Path mutant =
        Files.writeString(folder.resolve(original.getFileName()), text.replace(right, wrong));
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, "-proc:none", "-d", folder.toString(), mutant.toString());
    assertEquals(0, status, "the mutant does not compile");
  }

  private static URL homeOf(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }
}
