-- A restore alone sets the pen's turn below 0, within its transaction.
CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP <> 'DELETE' OR (SELECT turn FROM pen) >= 0 THEN
    RAISE EXCEPTION 'this table is append-only';
  END IF;
  RETURN NULL;
END $$;
CREATE TRIGGER audit_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON audit
EXECUTE FUNCTION refuse_change();
CREATE TRIGGER revisions_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON revisions
EXECUTE FUNCTION refuse_change();
