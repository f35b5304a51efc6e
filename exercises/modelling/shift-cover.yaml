about: Overlapping shifts round the clock, in whole people.
kind: modelling
title: Covering shifts
data: |
  place = hospital | care home | clinic
  d1 = 3..7
  d2, d3 = 9..18
  d4 = 6..11
  day = 180..240 step 10
  extra = 30..70 step 10
wording: |
  A {place} needs nurses round the clock, with the same plan every day.

  | period | 0 to 6 | 6 to 12 | 12 to 18 | 18 to 24 |
  | nurses needed, at least | {d1} | {d2} | {d3} | {d4} |

  A nurse starts at the beginning of a period and works for twelve hours, past midnight if need be.
  A shift costs {day} euros, and {extra} euros more if it includes the period from 0 to 6. The daily
  cost should be as small as possible.
decisions: |
  x1, x2, x3, x4: the numbers of nurses who start at 0, 6, 12 and 18 o'clock
model: |
  min {day + extra} x1 + {day} x2 + {day} x3 + {day + extra} x4
  0 to 6: x4 + x1 >= {d1}
  6 to 12: x1 + x2 >= {d2}
  12 to 18: x2 + x3 >= {d3}
  18 to 24: x3 + x4 >= {d4}
  x1, x2, x3, x4 >= 0
  x1, x2, x3, x4 integer
explanation: |
  On duty in a period are those who start with it and those who started one period earlier. The
  day wraps round: the shift from 18 o'clock also covers 0 to 6, and so gets the extra pay too.
  Nurses come in whole numbers.
