-- Each save that met other people's revisions, with the version that was sent.
CREATE TABLE merges (
  project BIGINT NOT NULL,
  number BIGINT NOT NULL,
  revision BIGINT NOT NULL,
  author TEXT NOT NULL,
  at_ms BIGINT NOT NULL,
  message TEXT NOT NULL,
  base BIGINT NOT NULL,
  head BIGINT NOT NULL,
  fingerprint TEXT NOT NULL,
  -- It tells a request that is sent again from a new one.
  request_digest TEXT NOT NULL,
  decided_conflicts BIGINT NOT NULL,
  -- JSON: the conflicts that were decided, and the notes.
  report TEXT NOT NULL,
  -- The project file that was sent, gzipped.
  content BYTEA NOT NULL,
  PRIMARY KEY (project, number),
  FOREIGN KEY (project, revision) REFERENCES revisions
);
CREATE INDEX merges_by_revision ON merges (project, revision);
CREATE INDEX merges_by_request ON merges (project, request_digest);

-- The highest revision number that a project may have had before a restore. Project 0 stands for
-- the numbers of the projects themselves.
CREATE TABLE spent_numbers (project BIGINT PRIMARY KEY, number BIGINT NOT NULL);

-- The zip of an offered release that fell short and was signed again. `releases` keeps the first
-- zip, since units may still hold its images.
CREATE TABLE renewals (
  project BIGINT NOT NULL,
  release BIGINT NOT NULL,
  archive BYTEA NOT NULL,
  PRIMARY KEY (project, release),
  FOREIGN KEY (project, release) REFERENCES releases
);

-- Records of flashing that were wrong.
CREATE TABLE corrections (
  project BIGINT NOT NULL,
  flashing BIGINT NOT NULL,
  author TEXT NOT NULL,
  at_ms BIGINT NOT NULL,
  reason TEXT NOT NULL,
  PRIMARY KEY (project, flashing),
  FOREIGN KEY (project, flashing) REFERENCES flashings
);
