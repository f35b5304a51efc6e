about: The largest-coefficient rule visits all eight corners. The same for everyone.
kind: simplex
title: The Klee–Minty cube
rule: largest-coefficient
problem: |
  max 100 x1 + 10 x2 + x3
  x1 <= 1
  20 x1 + x2 <= 100
  200 x1 + 20 x2 + x3 <= 10000
  x1, x2, x3 >= 0
