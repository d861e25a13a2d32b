CREATE TRIGGER merges_kept BEFORE DELETE ON merges WHEN (SELECT turn FROM pen) >= 0
BEGIN SELECT RAISE(ABORT, 'this table is append-only'); END;
CREATE TRIGGER merges_unchanged BEFORE UPDATE ON merges
BEGIN SELECT RAISE(ABORT, 'this table is append-only'); END;
