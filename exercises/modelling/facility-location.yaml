about: Depots with fixed costs, which can ship only if they are open.
kind: modelling
title: Opening depots
data: |
  c11, c12, c21, c22, c31, c32 = 2..12
  f1, f2, f3 = 200..600 step 50
  d1, d2 = 30..60 step 5
  k1, k2, k3 = 40..80 step 10
wording: |
  A wholesaler can rent any of three depots to supply two shops with flour, in any amounts.

  | | rent (euros) | capacity (tonnes) | to shop 1 (euros/t) | to shop 2 (euros/t) |
  | depot 1 | {f1} | {k1} | {c11} | {c12} |
  | depot 2 | {f2} | {k2} | {c21} | {c22} |
  | depot 3 | {f3} | {k3} | {c31} | {c32} |

  Shop 1 must receive exactly {d1} tonnes and shop 2 exactly {d2}. A depot that is rented costs its
  full rent, even if it stays idle, and can ship up to its capacity. One that is not rented ships
  nothing. Rent and shipping together should cost as little as possible.
decisions: |
  x11, x12, x21, x22, x31, x32: the tonnes shipped; the first index is the depot, the second the shop
  y1, y2, y3: 1 if that depot is rented, and 0 if it is not
model: |
  min {c11} x11 + {c12} x12 + {c21} x21 + {c22} x22 + {c31} x31 + {c32} x32 + {f1} y1 + {f2} y2 + {f3} y3
  shop 1: x11 + x21 + x31 = {d1}
  shop 2: x12 + x22 + x32 = {d2}
  depot 1: x11 + x12 <= {k1} y1
  depot 2: x21 + x22 <= {k2} y2
  depot 3: x31 + x32 <= {k3} y3
  x11, x12, x21, x22, x31, x32 >= 0
  y1, y2, y3 binary
explanation: |
  The rent enters the objective through the binaries. One row ties a depot's shipments to its
  binary: $x11 + x12 <= {k1} y1$ is the capacity if $y1 = 1$, and stops all shipping if $y1 = 0$.
