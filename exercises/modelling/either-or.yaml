about: One of two constraints must hold, by a binary and a large M.
kind: modelling
title: Either one kiln or the other
data: |
  p1, p2 = 20..60 step 5
  a1, b2 = 2..4
  a2, b1 = 5..8
  gas, electric = 120..200 step 10
  clay = 38..55
  big = 8 clay
wording: |
  A pottery makes floor tiles and wall tiles, in any amounts. This week it will fire everything in
  one kiln: either the gas kiln or the electric kiln. Only the hours of the chosen kiln matter.

  | | floor tiles (per tonne) | wall tiles (per tonne) | available |
  | gas kiln (hours) | {a1} | {a2} | {gas} |
  | electric kiln (hours) | {b1} | {b2} | {electric} |
  | profit (euros) | {p1} | {p2} | |

  There is clay for {clay} tonnes of tiles in all. The pottery wants the largest profit.
decisions: |
  x1, x2: the tonnes of floor tiles and of wall tiles
  y: 0 for one kiln and 1 for the other, whichever way you like
switches: y
model: |
  max {p1} x1 + {p2} x2
  clay: x1 + x2 <= {clay}
  gas kiln: {a1} x1 + {a2} x2 <= {gas} + {big} y
  electric kiln: {b1} x1 + {b2} x2 <= {electric} + {big} (1 - y)
  x1, x2 >= 0
  y binary
explanation: |
  Let $y = 0$ choose gas. Then ${a1} x1 + {a2} x2 <= {gas} + M y$ and
  ${b1} x1 + {b2} x2 <= {electric} + M (1 - y)$ enforce the row of the chosen kiln, and switch the other
  off if $M$ is large enough. No tonne takes more than 8 hours and there are at most {clay} tonnes,
  so $M = {big}$ will do.
