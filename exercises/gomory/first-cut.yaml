about: One cut, from a row with a negative fractional entry.
kind: gomory
ask: cut
