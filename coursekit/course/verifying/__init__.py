"""`coursekit verify`: tests an issued sheet and its marking. It writes nothing."""
