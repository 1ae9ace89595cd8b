package iwf.config;

import iwf.core.directory.McpttId;
import iwf.core.directory.RadioSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code users} or the {@code groups}, with each {@code file} item replaced by its entries. */
final class Rosters {
  private static final Pattern ROSTER_NAME = Pattern.compile("(?i)[^.~].*\\.(csv|tsv|xml)");

  /** An entry, and the {@code defaults} of its file. */
  private record Part(RosterEntry entry, @Nullable Value defaults) {
    boolean sharesFileWith(Part other) {
      return entry.file().equals(other.entry.file());
    }
  }

  private final Path settingsFile;
  private final Identities identities;
  private final List<RadioSystem> systems;

  Rosters(Path settingsFile, Identities identities, List<RadioSystem> systems) {
    this.settingsFile = settingsFile;
    this.identities = identities;
    this.systems = systems;
  }

  /** Each item is made when it is fetched. */
  List<Value> items(Value list, RosterKind kind) {
    List<Value> written = list.list();
    if (written.stream().noneMatch(Rosters::namesFile)) {
      return written;
    }
    List<Part> parts = new ArrayList<>();
    for (Value item : written) {
      parts.addAll(namesFile(item) ? read(item.section(), kind) : List.of(inline(item)));
    }
    List<List<Part>> items = byId(parts);
    return new AbstractList<>() {
      @Override
      public Value get(int index) {
        return joined(list, items.get(index));
      }

      @Override
      public int size() {
        return items.size();
      }
    };
  }

  /** An id that one file has twice stays two items, for the reader to refuse. */
  private static List<List<Part>> byId(List<Part> parts) {
    if (parts.stream().allMatch(part -> part.sharesFileWith(parts.get(0)))) {
      return parts.stream().map(List::of).toList();
    }
    List<List<Part>> items = new ArrayList<>();
    Map<McpttId, List<Part>> firsts = new HashMap<>();
    for (Part part : parts) {
      List<Part> own = new ArrayList<>(1);
      List<Part> same =
          McpttId.parse(part.entry().id()).map(id -> firsts.putIfAbsent(id, own)).orElse(null);
      if (same == null || same.stream().anyMatch(part::sharesFileWith)) {
        own.add(part);
        items.add(own);
      } else {
        same.add(part);
      }
    }
    return items;
  }

  private static boolean namesFile(Value item) {
    return item.isSection() && item.section().get("file").isPresent();
  }

  private static Part inline(Value item) {
    String id = item.isSection() ? item.section().get("id").text().orElse("") : "";
    Node keys = Objects.requireNonNull(item.node());
    return new Part(new RosterEntry(id, item.place().file(), () -> keys), null);
  }

  private List<Part> read(Section source, RosterKind kind) {
    Value name = source.get("file");
    Columns.Wishes wishes = Columns.Wishes.read(source, kind, systems);
    Value defaults = source.get("defaults");
    if (!defaults.isEmpty() && !defaults.isSection()) {
      defaults.section();
    }
    source.finish();
    List<Part> parts = new ArrayList<>();
    for (Path file : files(name)) {
      entries(file, name.place().file(), kind, wishes)
          .forEach(entry -> parts.add(new Part(entry, defaults)));
    }
    return parts;
  }

  private List<RosterEntry> entries(
      Path file, Findings all, RosterKind kind, Columns.Wishes wishes) {
    Findings lines = all.in(file, "line");
    try {
      byte[] bytes = SettingsText.bytes(file, lines);
      if (XmlElement.looksLikeXml(bytes)) {
        XmlElement root = XmlElement.parse(bytes, lines);
        return kind == RosterKind.USERS
            ? UserProfileDocument.read(root, lines)
            : GroupDocument.read(root, identities, lines);
      }
      String domain = identities.ourDomain().orElse("invalid");
      return Sheet.read(bytes, kind, wishes, domain, all.in(file, "row"));
    } catch (SettingsException e) {
      return List.of(); // Its fault is among the findings, and the other files can still be read.
    }
  }

  /** The file, or the rosters in the folder, but not an editor's hidden and lock files. */
  private List<Path> files(Value name) {
    Path path = new Secrets(settingsFile).path(name).orElse(null);
    if (path == null) {
      return List.of();
    } else if (!Files.exists(path)) {
      name.reject("does not exist", "check the file at " + path);
      return List.of();
    } else if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> inside = Files.list(path)) {
      List<Path> files =
          inside
              .filter(file -> ROSTER_NAME.matcher(file.getFileName().toString()).matches())
              .sorted()
              .toList();
      if (files.isEmpty()) {
        name.warn(name + " is a folder with no .csv, .tsv or .xml file", "put the rosters in it");
      }
      return files;
    } catch (IOException e) {
      name.reject("is a folder that cannot be read", "check the permissions of " + path);
      return List.of();
    }
  }

  private static Value joined(Value list, List<Part> parts) {
    RosterEntry first = parts.get(0).entry();
    Value item = list.item(first.keys().get(), first.file());
    for (Part part : parts.subList(1, parts.size())) {
      item = with(item, list.item(part.entry().keys().get(), part.entry().file()), true);
    }
    for (Part part : parts) {
      if (part.defaults() != null && part.defaults().isSection()) {
        item = with(item, part.defaults(), false);
      }
    }
    return item;
  }

  /** Adds the keys that {@code base} lacks. If it {@code mustAgree}, any other value is a fault. */
  private static Value with(Value base, Value more, boolean mustAgree) {
    if (!(base.node() instanceof Node.Mapping own)
        || !(more.node() instanceof Node.Mapping added)) {
      return base;
    }
    Map<String, Node.Entry> keys = new LinkedHashMap<>(own.entries());
    added
        .entries()
        .forEach(
            (key, entry) -> {
              Value had = base.child(key, keys.get(key));
              Value value = more.child(key, entry);
              if (!had.isPresent()) {
                keys.put(key, entryOf(value));
              } else if (had.isSection() && value.isSection()) {
                keys.put(key, entryOf(with(had, value, mustAgree)));
              } else if (mustAgree && !key.equals("id") && !plain(had).equals(plain(value))) {
                value.reject(
                    "differs from what " + had.place().seenFrom(value) + " gives the same id",
                    "keep it in one file");
              }
            });
    return base.item(new Node.Mapping(own.line(), keys), base.place().file());
  }

  private static Node.Entry entryOf(Value value) {
    return new Node.Entry(value.line(), Objects.requireNonNull(value.node()), value.place().file());
  }

  /** Its content without its places, for comparing. */
  private static Object plain(Value value) {
    return value.isSection()
        ? value.section().all().stream().collect(Collectors.toMap(Value::key, Rosters::plain))
        : value.list().stream()
            .map(item -> item.isSection() ? plain(item) : item.written())
            .toList();
  }
}
