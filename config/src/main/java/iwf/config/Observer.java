package iwf.config;

import java.util.List;

/** Told what the readers ask for, whether or not the file has it. The schema is made from that. */
interface Observer {
  Observer NONE = new Observer() {};

  /** A value's form. With {@code NAMES} it is a section whose keys the operator chooses. */
  enum Form {
    SECTION,
    NAMES,
    LIST,
    TEXT,
    FLAG
  }

  default void asked(Value section, Value key) {}

  default void readAs(Value value, Form form) {}

  default void readAsNumber(Value value, int min, int max) {}

  default void readAsWord(Value value, List<String> known) {}
}
