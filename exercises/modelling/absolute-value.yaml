about: The line whose absolute errors have the smallest sum.
kind: modelling
title: Fitting by absolute errors
data: |
  u1 = 2..4
  u2 = u1 + 1..u1 + 3
  u3 = u2 + 1..u2 + 3
  v1 = 60..90
  v2 = v1 - 20..v1 - 5
  v3 = v2 - 20..v2 - 5
wording: |
  A market stall tried three prices for a jar of honey.

  | price $u$ (euros) | {u1} | {u2} | {u3} |
  | jars sold | {v1} | {v2} | {v3} |

  Sales are to be predicted as $a u + b$. The error of a trial is the absolute difference between
  the predicted and the actual sales. The sum of the three errors should be as small as possible.
decisions: |
  a, b: the slope and the intercept, which may have either sign
  t1, t2, t3: for each trial, a bound that its error does not exceed
model: |
  min t1 + t2 + t3
  trial 1: {u1} a + b - {v1} <= t1
  trial 1: {u1} a + b - {v1} >= -t1
  trial 2: {u2} a + b - {v2} <= t2
  trial 2: {u2} a + b - {v2} >= -t2
  trial 3: {u3} a + b - {v3} <= t3
  trial 3: {u3} a + b - {v3} >= -t3
  a, b, t1, t2, t3 free
explanation: |
  An absolute value is not linear, but $|r| <= t1$ says the same as the two rows $r <= t1$ and
  $r >= -t1$. Minimising the sum presses each bound down onto its error. The slope must be free:
  sales fall as the price rises.
