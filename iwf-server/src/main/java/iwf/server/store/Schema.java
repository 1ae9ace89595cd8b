package iwf.server.store;

import java.util.List;

/** The tables, as the steps that build them. A database's version is how many steps it has had. */
final class Schema {
  /** Marks the file as ours, in its header: "IWFS". */
  static final int APPLICATION_ID = 0x49574653;

  /**
   * Add to the end, and never change a step that has been released. Each version has a fixture in
   * the tests.
   */
  static final List<String> MIGRATIONS =
      List.of(
          """
          CREATE TABLE regroups (
            id           TEXT    NOT NULL PRIMARY KEY,
            template     TEXT,
            constituents TEXT    NOT NULL,
            users        TEXT    NOT NULL,
            in_force     INTEGER NOT NULL,
            owed         TEXT    NOT NULL
          ) STRICT;
          CREATE TABLE forwarding_rules (
            user_id                   TEXT    NOT NULL PRIMARY KEY,
            had_profile               INTEGER NOT NULL,
            immediately               INTEGER NOT NULL,
            on_no_answer              INTEGER NOT NULL,
            when_unreachable          INTEGER NOT NULL,
            after_ms                  INTEGER NOT NULL,
            target                    TEXT,
            target_is_alias           INTEGER NOT NULL,
            replaced_immediately      INTEGER NOT NULL,
            replaced_on_no_answer     INTEGER NOT NULL,
            replaced_when_unreachable INTEGER NOT NULL,
            replaced_after_ms         INTEGER NOT NULL,
            replaced_target           TEXT,
            replaced_target_is_alias  INTEGER NOT NULL
          ) STRICT;
          """);

  private Schema() {}
}
