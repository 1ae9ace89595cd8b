package iwf.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** What the operator is told about a bad file. */
class FaultsTest extends Fixture {
  /** Each row changes one piece of a good file, and gives the only fault that may follow. */
  @ParameterizedTest(name = "{1}")
  @CsvFileSource(resources = "mistakes.txt", delimiter = '|', quoteCharacter = '`')
  void oneMistakeIsOneFault(String piece, String mistake, String fault) {
    assertEquals(List.of(fault), faults(usual(unescape(piece), unescape(mistake))));
  }

  private static String unescape(String cell) {
    return cell == null ? "" : cell.replace("\\n", "\n").replace("\\t", "\t");
  }

  @Test
  void reportsAllFaultsInTheOrderOfTheirLines() {
    String text =
        "users: [{id: nobody, nmae: x}]\n"
            + MINIMAL.replace("5060", "20000").replace("domain", "domian");
    assertEquals(
        List.of("1", "1", "3", "5"),
        faults(text).stream().map(fault -> fault.substring(0, 1)).toList());
  }

  @Test
  void stopsListingAfterAThousand() {
    List<String> faults = faults(USUAL + "  - id: nobody\n".repeat(2000));
    assertEquals(1001, faults.size());
    assertEquals(
        "1026: there are more than 1000 faults. Correct these to see the rest.", faults.get(1000));
  }

  @Test
  void refusesAnAdapterThatItCannotUse() {
    providers.add(new Provider("newer", 2, keys -> new Adapter(ANALOG, List.of())));
    providers.add(new Provider("null", 1, keys -> null));
    providers.add(
        new Provider(
            "unlinked",
            1,
            keys -> {
              throw new NoClassDefFoundError("vendor/Codec");
            }));
    providers.add(new Provider("twin", 1, keys -> null));
    providers.add(new Provider("twin", 1, keys -> null));
    String failed = "failed while reading its settings: java.lang.";
    String remedy = ". Check its keys, and report this to the adapter's maker.";
    assertEquals(
        List.of(
            "9: radios.a.adapter 'newer' was built for version 2 of the adapter API, and this gateway has 1. Upgrade the gateway, or use an older build of the adapter.",
            "10: radios.b.adapter 'null' "
                + failed
                + "NullPointerException: create() returned null"
                + remedy,
            "11: radios.c.adapter 'unlinked' "
                + failed
                + "NoClassDefFoundError: vendor/Codec"
                + remedy,
            "12: radios.d.adapter 'twin' is the name of 2 installed adapters. Remove all but one of their jars."),
        faults(
            MINIMAL
                + "radios:\n  a: {adapter: newer, its: own}\n  b: {adapter: null}\n  c: {adapter: unlinked}\n  d: {adapter: twin}\n"));
  }

  @Test
  void anAdapterIsNotHeardOnAPlaceholder() {
    providers.add(
        new Provider(
            "picky",
            1,
            keys -> {
              keys.reject("site", "'" + keys.text("site") + "' is not a site", "name one");
              throw new IllegalArgumentException("no site");
            }));
    assertEquals(
        List.of(
            "9: unknown key 'stie' in radios.a. Did you mean 'site'?",
            "10: radios.b.site: 'x' is not a site. Name one.",
            "11: radios.c.site is missing. Add it."),
        faults(
            MINIMAL
                + "radios:\n  a: {adapter: picky, stie: x}\n  b: {adapter: picky, site: x}\n  c: {adapter: picky}\n"));
  }

  @Test
  void neverShowsASecret() {
    environment.put("SECRET", "hunter2");
    providers.add(
        new Provider(
            "thrower",
            1,
            keys -> {
              throw new IllegalStateException("bad " + keys.text("password"));
            }));
    providers.add(
        new Provider(
            "rejecter",
            1,
            keys -> {
              keys.reject(
                  "password",
                  keys.text("password") + " is short",
                  "lengthen " + keys.text("password"));
              return new Adapter(ANALOG, List.of());
            }));
    for (String rest :
        List.of(
            "radios: {a: {adapter: thrower, password: ${SECRET}}}",
            "radios: {a: {adapter: rejecter, password: ${SECRET}}}",
            "users: [{id: ${SECRET}, priority: ${SECRET}}]",
            "admin: {listen: ${SECRET}}",
            "admin: {token:hunter2}",
            "admin: {tokne: hunter2}",
            "admin: token:hunter2",
            "admin:\n  token: *hunter2",
            "admin:\n  token: !hunter2",
            "admin:\n  token: !hunter2!x",
            "admin:\n  token: \"hunter2",
            "admin:\n  token: hunter2${",
            "admin:\n  token: hunter2: x")) {
      List<String> faults = faults(MINIMAL + rest);
      assertFalse(faults.toString().contains("hunter2"), faults.toString());
    }
  }

  @Test
  void aDamagedFileIsReadOrRefusedAndNothingElse() throws Exception {
    Random random = new Random(1);
    String typos = " \n\t:-[]{},&*!|>'\"%@#$\\0aé";
    int refused = 0;
    for (int round = 0; round < 1500; round++) {
      StringBuilder text = new StringBuilder(USUAL);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(
            at,
            at + random.nextInt(12),
            String.valueOf(typos.charAt(random.nextInt(typos.length()))));
      }
      try {
        read(text.toString());
      } catch (SettingsException e) {
        refused++;
        long lines = text.toString().lines().count();
        e.faults()
            .forEach(
                fault ->
                    assertTrue(fault.line() >= 1 && fault.line() <= lines, fault + "\n" + text));
      }
    }
    assertTrue(refused > 1000);
  }
}
