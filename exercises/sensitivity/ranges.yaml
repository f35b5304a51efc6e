about: Prices, reduced costs, and a range of each of the four sorts.
kind: sensitivity
ask: y, reduced costs, range basic cost, range non-basic cost, range tight row, range slack row
