-- A restore alone sets the pen's turn below 0, within its transaction.
CREATE TRIGGER audit_kept BEFORE DELETE ON audit WHEN (SELECT turn FROM pen) >= 0
BEGIN SELECT RAISE(ABORT, 'this table is append-only'); END;
CREATE TRIGGER audit_unchanged BEFORE UPDATE ON audit
BEGIN SELECT RAISE(ABORT, 'this table is append-only'); END;
CREATE TRIGGER revisions_kept BEFORE DELETE ON revisions WHEN (SELECT turn FROM pen) >= 0
BEGIN SELECT RAISE(ABORT, 'this table is append-only'); END;
CREATE TRIGGER revisions_unchanged BEFORE UPDATE ON revisions
BEGIN SELECT RAISE(ABORT, 'this table is append-only'); END;
