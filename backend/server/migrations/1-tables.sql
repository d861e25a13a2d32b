-- For SQLite and PostgreSQL alike. A migration that has been released is never changed.
-- Times are milliseconds since 1970.

-- Every writer first updates its one row, so that writers take turns across all processes.
CREATE TABLE pen (turn BIGINT NOT NULL);
INSERT INTO pen VALUES (0);

CREATE TABLE accounts (
  name TEXT PRIMARY KEY,
  number BIGINT NOT NULL UNIQUE,
  standing TEXT NOT NULL,
  password_hash TEXT NOT NULL
);

-- A session has an end, and a token a label. Only the hash of a secret is kept.
CREATE TABLE credentials (
  hash TEXT PRIMARY KEY,
  number BIGINT NOT NULL UNIQUE,
  account TEXT NOT NULL REFERENCES accounts,
  at_ms BIGINT NOT NULL,
  until_ms BIGINT,
  label TEXT
);

CREATE TABLE login_attempts (name TEXT NOT NULL, at_ms BIGINT NOT NULL);

CREATE TABLE projects (
  number BIGINT PRIMARY KEY,
  name TEXT NOT NULL,
  head BIGINT NOT NULL,
  threshold BIGINT NOT NULL
);

CREATE TABLE members (
  project BIGINT NOT NULL REFERENCES projects,
  account TEXT NOT NULL REFERENCES accounts,
  role TEXT NOT NULL,
  public_key TEXT,
  key_id TEXT,
  PRIMARY KEY (project, account)
);

CREATE TABLE revisions (
  project BIGINT NOT NULL REFERENCES projects,
  number BIGINT NOT NULL,
  author TEXT NOT NULL,
  at_ms BIGINT NOT NULL,
  message TEXT NOT NULL,
  fingerprint TEXT NOT NULL,
  base BIGINT,
  -- The project file, gzipped.
  content BYTEA NOT NULL,
  PRIMARY KEY (project, number)
);

CREATE TABLE reviews (
  project BIGINT NOT NULL,
  revision BIGINT NOT NULL,
  review TEXT NOT NULL,
  reviewer TEXT NOT NULL,
  PRIMARY KEY (project, revision),
  FOREIGN KEY (project, revision) REFERENCES revisions
);

CREATE TABLE comments (
  project BIGINT NOT NULL,
  revision BIGINT NOT NULL,
  number BIGINT NOT NULL,
  author TEXT NOT NULL,
  at_ms BIGINT NOT NULL,
  element TEXT,
  text TEXT NOT NULL,
  PRIMARY KEY (project, revision, number),
  FOREIGN KEY (project, revision) REFERENCES revisions
);

-- A release has the number of its revision.
CREATE TABLE releases (
  project BIGINT NOT NULL,
  number BIGINT NOT NULL,
  id TEXT NOT NULL,
  offered_ms BIGINT,
  archive BYTEA,
  PRIMARY KEY (project, number),
  FOREIGN KEY (project, number) REFERENCES revisions
);

-- One for each image and then one for the manifest, end to end.
CREATE TABLE signatures (
  project BIGINT NOT NULL,
  release BIGINT NOT NULL,
  account TEXT NOT NULL REFERENCES accounts,
  public_key TEXT NOT NULL,
  manifest_digest TEXT NOT NULL,
  signatures BYTEA NOT NULL,
  PRIMARY KEY (project, release, account),
  FOREIGN KEY (project, release) REFERENCES releases
);

-- Of releases that are offered.
CREATE TABLE released_units (
  project BIGINT NOT NULL,
  release BIGINT NOT NULL,
  unit TEXT NOT NULL,
  counter BIGINT NOT NULL,
  tables_digest TEXT NOT NULL,
  PRIMARY KEY (project, release, unit),
  FOREIGN KEY (project, release) REFERENCES releases
);

CREATE TABLE flashings (
  project BIGINT NOT NULL,
  number BIGINT NOT NULL,
  unit TEXT NOT NULL,
  release BIGINT NOT NULL,
  author TEXT NOT NULL,
  at_ms BIGINT NOT NULL,
  PRIMARY KEY (project, number),
  FOREIGN KEY (project, release, unit) REFERENCES released_units
);

CREATE TABLE audit (
  number BIGINT PRIMARY KEY,
  at_ms BIGINT NOT NULL,
  account TEXT NOT NULL,
  project BIGINT,
  action TEXT NOT NULL,
  detail TEXT NOT NULL,
  hash TEXT NOT NULL
);
CREATE INDEX audit_by_project ON audit (project, number);
