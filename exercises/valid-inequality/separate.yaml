about: Find multipliers whose cut removes a fractional vertex in the plane.
kind: valid-inequality
ask: separate
