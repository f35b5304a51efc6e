about: With ties going to the top row, six pivots lead back to the start. The same for everyone.
kind: simplex
title: Cycling
rule: largest-coefficient
problem: |
  max 10 x1 - 57 x2 - 9 x3 - 24 x4
  1/2 x1 - 11/2 x2 - 5/2 x3 + 9 x4 <= 0
  1/2 x1 - 3/2 x2 - 1/2 x3 + x4 <= 0
  x1 <= 1
  x1, x2, x3, x4 >= 0
