package iwf.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The manual's tables of keys, each row of which is a key, its default and its meaning. */
final class Manual {
  private static final Pattern ROW = Pattern.compile("\\| (`[^|]+`) \\|([^|]*)\\| (.+) \\|");
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");
  private static final Pattern LINK = Pattern.compile("\\[([^\\]]+)]\\([^)]+\\)");

  /** The {@code subjects} are the page's name and the keys in the heading above. */
  private record Row(Set<String> subjects, String description) {}

  private final Map<String, List<Row>> byKey = new HashMap<>();

  private Manual() {}

  static Manual in(Path folder) throws IOException {
    Manual manual = new Manual();
    if (Files.isDirectory(folder)) {
      try (Stream<Path> files = Files.walk(folder.toRealPath())) {
        for (Path page : files.filter(file -> file.toString().endsWith(".md")).sorted().toList()) {
          manual.read(page);
        }
      }
    }
    return manual;
  }

  private void read(Path page) throws IOException {
    String name = page.getFileName().toString().replace(".md", "");
    Set<String> subjects = Set.of(name);
    boolean ofKeys = false;
    for (String line : Files.readAllLines(page)) {
      Matcher row = ROW.matcher(line);
      ofKeys = line.startsWith("| Key | Default |") || (ofKeys && line.startsWith("|"));
      if (line.startsWith("#")) {
        subjects = Stream.concat(Stream.of(name), code(line)).collect(Collectors.toSet());
      } else if (ofKeys && row.matches()) {
        Row one = new Row(subjects, description(row.group(2).strip(), row.group(3)));
        code(row.group(1))
            .forEach(key -> byKey.computeIfAbsent(key, none -> new ArrayList<>()).add(one));
      }
    }
  }

  private static Stream<String> code(String text) {
    return CODE.matcher(text).results().map(found -> found.group(1));
  }

  private static String description(String usual, String meaning) {
    String note =
        usual.isEmpty()
            ? ""
            : usual.startsWith("required") ? " (" + usual + ")" : " (default: " + usual + ")";
    return LINK.matcher(meaning + note).replaceAll("$1").replace("**", "");
  }

  /** From a row that gives the whole path, or its end under a heading that names what is above. */
  Optional<String> describe(List<String> fullPath) {
    List<String> path = fullPath.stream().filter(step -> !step.equals(Survey.ANY_NAME)).toList();
    for (int from = 0; from < path.size(); from++) {
      List<String> end = path.subList(from, path.size());
      for (Row row : byKey.getOrDefault(String.join(".", end), List.of())) {
        if (from == 0
            ? end.size() > 1 || row.subjects().contains(end.get(0))
            : row.subjects().contains(path.get(from - 1)) || isCommon(path, from, row)) {
          return Optional.of(row.description());
        }
      }
    }
    return Optional.empty();
  }

  /** In {@code radios.usrp.talker}, the key is one that every adapter has. */
  private static boolean isCommon(List<String> path, int from, Row row) {
    return from == 2 && path.get(0).equals("radios") && row.subjects().contains("radios");
  }
}
