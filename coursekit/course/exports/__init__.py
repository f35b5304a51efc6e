"""`coursekit export`: an issued sheet, packed for a platform, a printer or a tutor."""
