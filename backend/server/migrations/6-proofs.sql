-- The default is for the projects that are stored already, and for the rows of earlier backups. A
-- new project is inserted with 'on'.
ALTER TABLE projects ADD COLUMN proof_gate TEXT NOT NULL DEFAULT 'off';

-- The approver's reason for an undecided proof, and the SHA-256 of that proof's report.
ALTER TABLE reviews ADD COLUMN reason TEXT;
ALTER TABLE reviews ADD COLUMN report_digest TEXT;

-- What a version of Pointwork has proved of a revision's interlocking images. A backup leaves these
-- rows out, since the server can make them again.
CREATE TABLE proofs (
  project BIGINT NOT NULL,
  revision BIGINT NOT NULL,
  version TEXT NOT NULL,
  -- The SHA-256 over the images' payloads, or 'offered' for those of the revision's release. It is
  -- empty if the revision has no images.
  images_key TEXT NOT NULL,
  -- JSON.
  report TEXT NOT NULL,
  PRIMARY KEY (project, revision, version, images_key),
  FOREIGN KEY (project, revision) REFERENCES revisions
);
