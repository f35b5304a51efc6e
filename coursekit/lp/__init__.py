"""Exact mathematics: programs, tableaux, algorithms and certificates. No text, no I/O."""
