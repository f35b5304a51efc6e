about: Two sources and three destinations, with more supply than demand.
kind: modelling
title: Transport
data: |
  good = gravel | sand | topsoil
  c11, c12, c13, c21, c22, c23 = 3..15
  d1, d2, d3 = 20..60 step 5
  s1, s2 = 50..110 step 10
  require s1 + s2 > d1 + d2 + d3
wording: |
  A builder takes {good} from two pits to three sites, in any amounts. The table gives the cost of
  moving one tonne, in euros.

  | | site 1 | site 2 | site 3 |
  | pit 1 | {c11} | {c12} | {c13} |
  | pit 2 | {c21} | {c22} | {c23} |

  Pit 1 can supply up to {s1} tonnes and pit 2 up to {s2}. The sites have no room to spare: they
  must receive exactly {d1}, {d2} and {d3} tonnes. The total cost should be as small as possible.
decisions: |
  x11, x12, x13: the tonnes from pit 1 to sites 1, 2 and 3
  x21, x22, x23: the same from pit 2
model: |
  min {c11} x11 + {c12} x12 + {c13} x13 + {c21} x21 + {c22} x22 + {c23} x23
  pit 1: x11 + x12 + x13 <= {s1}
  pit 2: x21 + x22 + x23 <= {s2}
  site 1: x11 + x21 = {d1}
  site 2: x12 + x22 = {d2}
  site 3: x13 + x23 = {d3}
  x11, x12, x13, x21, x22, x23 >= 0
explanation: |
  Each pit gives a row for what leaves it, and each site a row for what arrives. The pits hold
  {s1 + s2} tonnes and the sites take {d1 + d2 + d3}, so the pits' rows cannot be equations.
