about: A minimum with all three sorts of row, where the signs of the prices need care.
kind: sensitivity
sense: min
rows: equation
ask: y, range basic cost, range tight row
