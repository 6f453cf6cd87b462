-- A released migration never changes. Times are milliseconds since 1970, UTC.

CREATE TABLE sync_job (
  name           VARCHAR PRIMARY KEY,
  source_id      VARCHAR NOT NULL,
  target_id      VARCHAR NOT NULL,
  study_id       VARCHAR NOT NULL,
  key_check      VARCHAR NOT NULL,
  settings       VARCHAR NOT NULL,
  source_columns VARCHAR NOT NULL,
  cursor_ms      BIGINT  NOT NULL,
  full_ms        BIGINT  NOT NULL
);

CREATE TABLE sync_subject (
  job           VARCHAR NOT NULL,
  subject       VARCHAR NOT NULL,
  pseudonym     VARCHAR NOT NULL,
  target_key    VARCHAR NOT NULL,
  shape         VARCHAR NOT NULL,
  retry         BOOLEAN NOT NULL,
  created       BOOLEAN NOT NULL,
  removed       BOOLEAN NOT NULL,
  foreign_items VARCHAR NOT NULL,
  marks         TEXT DEFAULT '{}' NOT NULL,
  PRIMARY KEY (job, subject)
);

CREATE TABLE sync_conflict (
  job       VARCHAR NOT NULL,
  subject   VARCHAR NOT NULL,
  pseudonym VARCHAR NOT NULL,
  item      VARCHAR NOT NULL,
  part      VARCHAR NOT NULL,
  since_ms  BIGINT  NOT NULL,
  PRIMARY KEY (job, subject, item, part)
);

CREATE TABLE sync_run (
  seq           BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  id            VARCHAR NOT NULL UNIQUE,
  job           VARCHAR NOT NULL,
  user_name     VARCHAR NOT NULL,
  dry_run       BOOLEAN NOT NULL,
  started_ms    BIGINT  NOT NULL,
  ended_ms      BIGINT,
  outcome       VARCHAR NOT NULL,
  subjects_read BIGINT DEFAULT 0 NOT NULL,
  delivered     BIGINT DEFAULT 0 NOT NULL,
  written       BIGINT DEFAULT 0 NOT NULL,
  retracted     BIGINT DEFAULT 0 NOT NULL,
  withheld      BIGINT DEFAULT 0 NOT NULL,
  conflicts     BIGINT DEFAULT 0 NOT NULL,
  failed        BIGINT DEFAULT 0 NOT NULL,
  message       VARCHAR DEFAULT '' NOT NULL
);
CREATE INDEX sync_run_job ON sync_run (job, seq);

CREATE TABLE audit_entry (
  seq         BIGINT PRIMARY KEY,
  time_ms     BIGINT  NOT NULL,
  user_name   VARCHAR NOT NULL,
  action      VARCHAR NOT NULL,
  object_name VARCHAR NOT NULL,
  purpose     VARCHAR NOT NULL,
  outcome     VARCHAR NOT NULL,
  detail      VARCHAR NOT NULL,
  hash        VARCHAR NOT NULL
);

-- One row. Writers lock it, and it shows whether the trail's end was cut off.
CREATE TABLE audit_head (
  id   INTEGER PRIMARY KEY CHECK (id = 1),
  seq  BIGINT  NOT NULL,
  hash VARCHAR NOT NULL
);
INSERT INTO audit_head VALUES (1, 0, '0000000000000000000000000000000000000000000000000000000000000000');
