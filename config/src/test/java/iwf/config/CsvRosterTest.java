package iwf.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.UserProfile;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvRosterTest extends Fixture {
  private static final String SOURCE = USUAL + "  - file: radios.csv\n";

  private void save(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  private static List<String> users(Settings settings) {
    return settings.directory().users().stream()
        .map(user -> user.id() + " " + user.name() + " " + user.units())
        .toList();
  }

  private List<String> local(List<String> findings) {
    return findings.stream().map(line -> line.replace(folder + "/", "")).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,44,false",
    "UTF-8,59,true",
    "windows-1252,59,false",
    "UTF-16LE,9,true",
    "UTF-16BE,124,true"
  })
  void readsASheetHoweverItWasSaved(String charset, int separator, boolean mark) throws Exception {
    String sheet =
        "Radio ID~~\r\nExported 3 May, 08:00~~\r\n~~\r\n RADIO ID ~\"Radio\nAlias\"~\r\n51~\"Médic; 5, \"\"B\"\"\"~\r\n\r\n0x00FF~Ladder 2\u00A0\r\n~~\r\n";
    Files.write(
        folder.resolve("radios.csv"),
        ((mark ? "\uFEFF" : "") + sheet.replace('~', (char) separator))
            .getBytes(Charset.forName(charset)));

    assertEquals(
        List.of(
            "sip:51@lmr.example.org Médic; 5, \"B\" {p25=51}",
            "sip:255@lmr.example.org Ladder 2 {p25=255}"),
        users(read(SOURCE)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1234567",
        "01234567",
        "0x12D687",
        "0X12d687",
        "1,234,567",
        "1.234.567",
        "1 234 567",
        "1234567.0",
        "=\"1234567\""
      })
  void readsEachSpellingOfAnId(String cell) throws Exception {
    save("radios.csv", "Unit;Name\n" + cell + ";Engine 5\n");
    assertEquals(
        List.of("sip:1234567@lmr.example.org Engine 5 {p25=1234567}"), users(read(SOURCE)));
  }

  @ParameterizedTest
  @ValueSource(strings = {",", "\t"})
  void allowsSpacesAroundQuotes(String separator) throws Exception {
    save(
        "radios.csv", "Tags~Name~Unit\n\n~ \"Smith, J\" ~51\n~\"Tank\"~52".replace("~", separator));
    assertEquals(
        List.of("sip:51@lmr.example.org Smith, J {p25=51}", "sip:52@lmr.example.org Tank {p25=52}"),
        users(read(SOURCE)));
  }

  @Test
  void takesBareDigitsForHexOnlyUnderAHeadingThatSaysSo() throws Exception {
    save("radios.csv", "Radio ID (hex),Name\n0100,Engine 5\n1E5,Engine 6\n");
    assertEquals(
        List.of(
            "sip:256@lmr.example.org Engine 5 {p25=256}",
            "sip:485@lmr.example.org Engine 6 {p25=485}"),
        users(read(SOURCE)));
  }

  @Test
  void refusesEachBadRowByItsNumberOnTheScreen() throws Exception {
    save(
        "radios.csv",
        """
        County radios

        Unit,Name,Priority
        51,"Engine
        5"
        1.23E+06,Engine 6
        51,Engine 7
        52,Smith, J,4
        ,Spare
        53,#N/A
        1A2B,Engine 8
        "1,000",Engine 9
        54,Engine 10,high
        """);

    assertEquals(
        List.of(
            "radios.csv:5: '1.23E+06' under 'Unit' has been turned into a rounded number by a spreadsheet",
            "radios.csv:6: users.id 'sip:51@lmr.example.org' is already defined on row 4",
            "radios.csv:6: users.units.p25 '51' is already used on row 4",
            "radios.csv:7: this row has more cells than the header has headings",
            "radios.csv:8: this row has neither an id nor units",
            "radios.csv:9: '#N/A' under 'Name' is a spreadsheet's error",
            "radios.csv:10: '1A2B' under 'Unit' is not a whole number",
            "radios.csv:11: '1,000' under 'Unit' could have a thousands separator or a decimal point",
            "radios.csv:12: 'high' under 'Priority' is not a whole number"),
        local(faults(SOURCE)).stream().map(line -> line.substring(0, line.indexOf(". "))).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ID,Name~51,Engine 5           | 2: the id '51' is a number",
        "ID,Unit~1,51                  | 2: the id '1' is a number",
        "Unit,Name~~51,\"Big\" Jim~52,a | 3: a cell here opens with a quote",
        "Unit,Name~51, \"Engine~52,Tank | 2: a cell here opens with a quote",
        "~                             | 1: the file is empty",
        "id,Unit~1.23E+06,51           | 2: '1.23E+06' under 'id' has been turned",
        "Serial,Name~51,Engine 5       | 1: no header row has",
        "Unit,Radio ID~51,52           | 1: columns 'Unit' and 'Radio ID' could both be units.p25",
        "Unit,Name~51,\"Engine~52,Tank | 2: a cell here opens with a quote",
      })
  void doesNotGuess(String sheet, String fault) throws Exception {
    save("radios.csv", sheet.replace('~', '\n'));
    List<String> faults = local(faults(SOURCE));
    assertEquals(1, faults.size(), faults::toString);
    assertTrue(faults.get(0).startsWith("radios.csv:" + fault), faults::toString);
  }

  @Test
  void refusesAWorkbookAndAMissingFile() throws Exception {
    save("radios.csv", "PK\3\4\24\0");
    assertEquals(
        List.of(
            "27: users.file 'gone.csv' does not exist. Check the file at gone.csv.",
            "radios.csv:1: this is a workbook, not text. Save its sheet as CSV UTF-8."),
        local(faults(SOURCE + "  - file: gone.csv\n")));
  }

  @Test
  void aCellReadsNoEnvironmentVariable() throws Exception {
    environment.put("TOKEN", "secret");
    save("radios.csv", "Unit,Name\n51,${TOKEN} $${x\n");
    assertEquals(List.of("sip:51@lmr.example.org ${TOKEN} $${x {p25=51}"), users(read(SOURCE)));
  }

  @Test
  void theSettingsNameColumnsAndFillGaps() throws Exception {
    save(
        "radios.csv",
        "No.,ID,Who,Agency,Model,Serial\n1,51,Engine 5,,APX,9\n2,52,Medic 2,EMS,APX,8\n");
    Settings settings =
        read(
            SOURCE
                + """
                    columns: {units.p25: ID, name: who}
                    ignore: [No., Serial]
                    defaults: {organization: County Fire}
                """);

    assertEquals(
        List.of(
            "sip:51@lmr.example.org Engine 5 {p25=51}", "sip:52@lmr.example.org Medic 2 {p25=52}"),
        users(settings));
    assertEquals(
        List.of("County Fire", "EMS"),
        settings.directory().users().stream().map(user -> user.standing().organization()).toList());
    assertEquals(
        List.of(
            "radios.csv:1: these columns are not read: 'Model'. In the settings, name each under columns or ignore."),
        local(settings.warnings()));
  }

  @Test
  void withTwoTrunkedSystemsAColumnMustSayWhichItIsFor() throws Exception {
    String two =
        usual(
                "  repeater: {",
                "  city: {adapter: trunked, listen: 'udp://127.0.0.1:5063', peer: 'udp://c.invalid:1'}\n  repeater: {")
            + "  - file: radios.csv\n";
    save("radios.csv", "Radio ID,Name\n51,Engine 5\n");

    assertTrue(faults(two).get(0).contains("'Radio ID' does not say which radio system"));
    assertEquals(
        List.of("sip:51.city@lmr.example.org Engine 5 {city=51}"),
        users(read(two + "    system: city\n")));
  }

  @Test
  void filesAddToEachOthersEntriesButMayNotDisagree() throws Exception {
    save(
        "radios.csv",
        "id,p25,Name\nengine5,51,Engine 5\ndispatch@mcptt.example.com,1000,Dispatch\n");
    String more = SOURCE + "  - id: sip:engine5@lmr.example.org\n    units: {repeater: 7}\n";

    assertEquals(
        List.of(
            "sip:engine5@lmr.example.org Engine 5 {p25=51, repeater=7}",
            "sip:dispatch@mcptt.example.com Dispatch {p25=1000}"),
        users(read(more + "    name: Engine 5\n")));
    assertEquals(
        List.of(
            "29: users.name 'E5' differs from what row 2 of radios.csv gives the same id. Keep it in one file.",
            "31: users.units.p25 '1000' is already used on row 3 of radios.csv. Give each user a unit id of its own."),
        local(
            faults(
                more + "    name: E5\n  - id: sip:x@lmr.example.org\n    units: {p25: 1000}\n")));
  }

  @Test
  void readsTalkgroupsFromEachSheetInAFolder() throws Exception {
    Files.createDirectory(folder.resolve("groups"));
    save(
        "groups/a.csv",
        "Decimal,Hex,Alpha Tag,Members\n101,065,Tac 1,\"a@mcptt.example.com, b@mcptt.example.com\"\n");
    save("groups/b.CSV", "id;TGID;Hang time\nroads@mcptt.example.com;0x10;\n");
    save("groups/~$a.csv", "a lock file");

    assertEquals(
        List.of(
            "sip:tg101@lmr.example.org Tac 1 {p25=101} 2",
            "sip:roads@mcptt.example.com roads {p25=16} 0"),
        read(usual("groups:\n", "groups:\n  - file: groups\n")).directory().groups().stream()
            .limit(2)
            .map(
                group ->
                    group.id()
                        + " "
                        + group.name()
                        + " "
                        + group.talkgroups()
                        + " "
                        + group.members().size())
            .toList());
  }

  @Test
  void usersWhoAreAlikeShareTheirProfiles() throws Exception {
    save("radios.csv", "Unit,Agency,Tags\n51,Fire,north\n52,Fire,north\n");
    List<UserProfile> users = List.copyOf(read(SOURCE).directory().users());
    assertSame(users.get(0).standing(), users.get(1).standing());
    assertSame(users.get(0).privateCalls(), users.get(1).privateCalls());
  }
}
