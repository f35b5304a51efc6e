about: One artificial variable for all rows, in dictionaries.
kind: two-phase
method: x0
notation: dictionary
