-- The images that a release keeps from earlier ones. They are settled by its first signature, so
-- that every signer signs the same bytes. `origin` is the release that made the image.
CREATE TABLE carried_images (
  project BIGINT NOT NULL,
  release BIGINT NOT NULL,
  unit TEXT NOT NULL,
  origin BIGINT NOT NULL,
  PRIMARY KEY (project, release, unit),
  FOREIGN KEY (project, release) REFERENCES releases,
  FOREIGN KEY (project, origin, unit) REFERENCES released_units
);
