package iwf.server.recording;

import iwf.config.Recording;
import iwf.core.directory.McpttId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folder of recordings: their names, and their removal by age and size. It blocks. */
final class Shelf {
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ISO_LOCAL_DATE.withZone(ZoneOffset.UTC);
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HHmmss.SSS'Z'").withZone(ZoneOffset.UTC);

  /** Nothing else in the folder is ever removed. */
  private static final Pattern OURS =
      Pattern.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}/[0-9]{6}\\.[0-9]{3}Z_[^/]*\\.wav");

  /** Left free for the database, on which alerts depend. */
  private static final long RESERVE = 100_000_000;

  private static final int MAX_NAME = 80;

  private final Recording rules;

  Shelf(Recording rules) {
    this.rules = rules;
  }

  Path place(Instant began, McpttId call, @Nullable McpttId talker) throws IOException {
    Path day = rules.folder().resolve(DAY.format(began));
    Files.createDirectories(
        day, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwxr-x---")));
    String name =
        TIME.format(began) + "_" + safe(call) + "_" + (talker == null ? "unknown" : safe(talker));
    Path file = day.resolve(name + ".wav");
    for (int copy = 2; Files.exists(file); copy++) {
      file = day.resolve(name + "_" + copy + ".wav");
    }
    return file;
  }

  void checkRoom() throws IOException {
    if (Files.getFileStore(rules.folder()).getUsableSpace() < RESERVE) {
      throw new IOException("its disk has under " + RESERVE / 1_000_000 + " MB free");
    }
  }

  /** A peer chooses a talker's id. */
  private static String safe(McpttId id) {
    String name = (id.user() + "@" + id.domain()).replaceAll("[^A-Za-z0-9@.-]", "-");
    return name.substring(0, Math.min(name.length(), MAX_NAME));
  }

  /** Removes the oldest, a day's folder at a time in memory. */
  void tidy(Instant now) throws IOException {
    String oldestKept = DAY.format(now.minus(rules.keep()));
    long size = 0;
    for (Path day : newestFirst(rules.folder())) {
      boolean expired = day.getFileName().toString().compareTo(oldestKept) < 0;
      boolean removed = false;
      for (Path file : newestFirst(day)) {
        if (OURS.matcher(rules.folder().relativize(file).toString()).matches()) {
          size += Files.size(file);
          if (expired || size > rules.maxBytes()) {
            Files.delete(file);
            removed = true;
          }
        }
      }
      if (removed && newestFirst(day).isEmpty()) {
        Files.delete(day);
      }
    }
  }

  private static List<Path> newestFirst(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted(Comparator.reverseOrder()).toList();
    }
  }
}
