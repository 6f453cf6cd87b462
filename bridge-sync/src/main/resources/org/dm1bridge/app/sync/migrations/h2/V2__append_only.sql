CREATE TRIGGER audit_append_only BEFORE UPDATE, DELETE ON audit_entry
  FOR EACH ROW CALL 'org.dm1bridge.app.sync.store.AppendOnly';
