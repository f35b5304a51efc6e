about: One equation is the sum of two others.
kind: two-phase
outcome: redundant-row
