about: The line whose largest error is smallest.
kind: modelling
title: Fitting by the largest error
data: |
  u1 = 1..3
  u2 = u1 + 1..u1 + 3
  u3 = u2 + 1..u2 + 3
  v1 = 10..20
  v2 = v1 + 2..v1 + 9
  v3 = v2 + 2..v2 + 9
wording: |
  A spring was measured under three loads.

  | load $u$ (kg) | {u1} | {u2} | {u3} |
  | length (cm) | {v1} | {v2} | {v3} |

  The length is to be predicted as $a u + b$. The error of a measurement is the absolute difference
  between the predicted and the measured length. The largest of the three errors should be as small
  as possible.
decisions: |
  a, b: the slope and the intercept, which may have either sign
  t: a bound that none of the errors exceeds
model: |
  min t
  measurement 1: {u1} a + b - {v1} <= t
  measurement 1: {u1} a + b - {v1} >= -t
  measurement 2: {u2} a + b - {v2} <= t
  measurement 2: {u2} a + b - {v2} >= -t
  measurement 3: {u3} a + b - {v3} <= t
  measurement 3: {u3} a + b - {v3} >= -t
  a, b, t free
explanation: |
  Neither a maximum nor an absolute value is linear. But $|r| <= t$ says the same as the two rows
  $r <= t$ and $r >= -t$. Write them for each measurement. Minimising then presses $t$ down onto the
  largest error. The rows imply $t >= 0$, so that may be declared or not.
