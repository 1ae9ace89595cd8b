-- A database of schema version 1. Every later gateway must open it, so it never changes.
PRAGMA application_id = 1230456403;
PRAGMA user_version = 1;
CREATE TABLE regroups (
  id           TEXT    NOT NULL PRIMARY KEY,
  template     TEXT,
  constituents TEXT    NOT NULL,
  users        TEXT    NOT NULL,
  in_force     INTEGER NOT NULL,
  owed         TEXT    NOT NULL
) STRICT;
INSERT INTO regroups VALUES
  ('sip:storm@lmr.example.org', 'sip:template@lmr.example.org', 'sip:ems@lmr.example.org sip:fire1@mcptt.example.com', '', 1, '');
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
INSERT INTO forwarding_rules VALUES
  ('sip:engine5@lmr.example.org', 1, 0, 1, 1, 2500, 'sip:command@lmr.example.org', 1, 1, 0, 0, 15000, 'sip:chief@mcptt.example.com', 0),
  ('sip:51@lmr.example.org', 0, 1, 0, 0, 15000, 'sip:chief@mcptt.example.com', 0, 0, 0, 0, 15000, NULL, 0);
CREATE TABLE alerts (
  target        TEXT    NOT NULL,
  user_id       TEXT    NOT NULL,
  scope         TEXT    NOT NULL,
  criteria      TEXT    NOT NULL,
  text          TEXT    NOT NULL,
  organization  TEXT    NOT NULL,
  alias         TEXT    NOT NULL,
  location_body TEXT    NOT NULL,
  latitude      REAL,
  longitude     REAL,
  system        TEXT,
  unit          INTEGER NOT NULL,
  talkgroup     INTEGER NOT NULL,
  state         TEXT    NOT NULL,
  known_as      TEXT    NOT NULL,
  sent_as       TEXT,
  cancelled_by  TEXT,
  chosen        TEXT    NOT NULL,
  stand_ins     TEXT    NOT NULL,
  PRIMARY KEY (target, user_id)
) STRICT;
CREATE TABLE board_emergencies (
  id              TEXT    NOT NULL PRIMARY KEY,
  kind            TEXT    NOT NULL,
  target          TEXT    NOT NULL,
  user_id         TEXT,
  since           INTEGER NOT NULL,
  system          TEXT,
  text            TEXT    NOT NULL,
  latitude        REAL,
  longitude       REAL,
  acknowledged_by TEXT,
  acknowledged_at INTEGER
) STRICT;
CREATE TABLE audit (
  id      INTEGER PRIMARY KEY,
  at      INTEGER NOT NULL,
  who     TEXT    NOT NULL,
  address TEXT    NOT NULL,
  action  TEXT    NOT NULL,
  subject TEXT    NOT NULL,
  outcome TEXT    NOT NULL
) STRICT;
CREATE TABLE alert_deliveries (
  target         TEXT    NOT NULL,
  user_id        TEXT    NOT NULL,
  system         TEXT    NOT NULL,
  unit           INTEGER NOT NULL,
  recipient      TEXT    NOT NULL,
  status         TEXT    NOT NULL,
  scope          TEXT,
  criteria       TEXT,
  text           TEXT,
  sender         TEXT,
  emergency      INTEGER,
  imminent_peril INTEGER,
  alert          INTEGER,
  originated_by  TEXT,
  PRIMARY KEY (target, user_id, system, unit, recipient)
) STRICT;
CREATE TABLE bindings (
  user_id          TEXT    NOT NULL,
  client_id        TEXT    NOT NULL,
  public_id        TEXT    NOT NULL,
  core             TEXT    NOT NULL,
  origin           TEXT    NOT NULL,
  behind_gateway   INTEGER NOT NULL,
  registered       INTEGER NOT NULL,
  groups           TEXT    NOT NULL,
  csk              TEXT    NOT NULL,
  registered_until INTEGER,
  contact          TEXT,
  ue               TEXT,
  tag              TEXT,
  settings_until   INTEGER,
  answer           TEXT,
  profile          INTEGER,
  PRIMARY KEY (user_id, client_id)
) STRICT;

INSERT INTO bindings VALUES ('sip:alice@mcptt.example.com', 'urn:uuid:1', 'sip:alice@ims.example.com', 'udp://127.0.0.2:5080', '192.0.2.7', 0, 1, 'sip:ems@lmr.example.org', '', 4102444800, 'sip:a@192.0.2.7', 'ue1', 'tag1', 4102444800, 'MANUAL', 2);

CREATE TABLE patches (
  group_id TEXT NOT NULL,
  with_id  TEXT NOT NULL,
  PRIMARY KEY (group_id, with_id)
) STRICT;
CREATE TABLE systems_out_of_service (
  system TEXT NOT NULL PRIMARY KEY
) STRICT;
CREATE TABLE affiliations (
  group_id  TEXT NOT NULL,
  user_id   TEXT NOT NULL,
  client_id TEXT NOT NULL,
  PRIMARY KEY (group_id, user_id, client_id)
) STRICT;
CREATE TABLE replica (
  sequence INTEGER PRIMARY KEY AUTOINCREMENT,
  owner    TEXT    NOT NULL,
  key      TEXT    NOT NULL,
  content  TEXT,
  version  INTEGER NOT NULL
) STRICT;
CREATE INDEX replica_rows ON replica (owner, key);
CREATE TABLE group_conditions (
  group_id  TEXT NOT NULL PRIMARY KEY,
  urgency   TEXT NOT NULL,
  declarers TEXT NOT NULL
) STRICT;
INSERT INTO alerts VALUES
  ('sip:ems@lmr.example.org', 'sip:51@lmr.example.org', 'GROUP', '', '', 'County', '', '', -33.5, 151.25, 'p25', 51, 1, 'INITIATED', 'sip:ems@lmr.example.org', NULL, NULL, '', '');
INSERT INTO alert_deliveries VALUES
  ('sip:ems@lmr.example.org', 'sip:51@lmr.example.org', '', 0, 'sip:chief@mcptt.example.com', 'PENDING', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO group_conditions VALUES ('sip:ems@lmr.example.org', 'EMERGENCY', 'sip:51@lmr.example.org');
