about: Price a new column and bring it in; then a changed entry that does not pay.
kind: sensitivity
constraints: 2
ask: y, new variable, what if entry with 0 pivots
