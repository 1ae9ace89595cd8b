package iwf.config;

/** Where something was first said, kept so that a second use can point to it. */
record Place(Findings file, int line) {
  /** "line 7", or "row 7 of radios.csv" if the {@code value} at fault is in another file. */
  String seenFrom(Value value) {
    return file.place(line, value.place().file());
  }
}
