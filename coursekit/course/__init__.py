"""A course folder: roster, sheets, issued records, submissions and grades."""
