"""Text to mathematics and back: numbers, programs, tableaux and answer files."""
