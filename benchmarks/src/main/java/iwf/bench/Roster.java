package iwf.bench;

import iwf.lab.mcptt.McpttSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** CSV rosters of radios, each with an id, a unit id, a name, an agency and two tags. */
final class Roster {
  static final int RADIOS_PER_GROUP = 20;

  private Roster() {}

  /** Gives the lines of the settings that name the file. */
  static String writeUsers(Path folder, int radios) throws IOException {
    StringBuilder rows = new StringBuilder("id,units.p25,Alias,Agency,Tags\r\n");
    for (int i = 0; i < radios; i++) {
      rows.append("unit" + i + "," + (1_000_000 + i) + ",Unit " + i);
      rows.append(",Agency " + i % 200 + ",fire;zone" + i % 50 + "\r\n");
    }
    Files.writeString(folder.resolve("users.csv"), rows);
    return "users: [{file: users.csv}]\n";
  }

  /** Each has a P25 talkgroup. The odd ones are ours, with members; the rest are the county's. */
  static String writeGroups(Path folder, int groups) throws IOException {
    StringBuilder rows = new StringBuilder("id,talkgroups.p25,Name,Members\r\n");
    for (int number = 1; number <= groups; number++) {
      boolean ours = number % 2 == 1;
      String name = "group" + number;
      rows.append((ours ? name : McpttSystem.id(name)) + "," + number + ",Group " + number + ",");
      for (int i = 0; ours && i < 2 * RADIOS_PER_GROUP; i++) {
        rows.append("unit" + ((number - 1) * RADIOS_PER_GROUP + i) + ";");
      }
      rows.append("\r\n");
    }
    Files.writeString(folder.resolve("groups.csv"), rows);
    return "groups: [{file: groups.csv}]\n";
  }
}
