about: Slacks and surpluses alone, for a first week.
kind: standard-form
rows: inequalities
free: 0
nonpositive: 0
negate: no
