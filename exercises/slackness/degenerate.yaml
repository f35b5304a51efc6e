about: Three rows meet in the point, so y is not unique. The same for everyone.
kind: slackness
point: 2, 2
problem: |
  max 2 x1 + 3 x2
  2 x1 + x2 <= 6
  x1 + x2 <= 4
  x1 + 2 x2 <= 6
  x1, x2 >= 0
