about: Projects within a budget, with an exclusion and an implication.
kind: modelling
title: Choosing projects
data: |
  w1, ..., w5 = 10..45 step 5
  v1, ..., v5 = 12..60
  budget = 60..100 step 5
  require w1 + w2 <= budget
  require w3 + w4 <= budget
wording: |
  A town can fund some of five projects. Each is carried out once and in full, or not at all.

  | project | 1: pool | 2: rink | 3: park | 4: playground | 5: library |
  | cost (thousand euros) | {w1} | {w2} | {w3} | {w4} | {w5} |
  | benefit (points) | {v1} | {v2} | {v3} | {v4} | {v5} |

  The budget is {budget} thousand euros. The pool and the rink would need the same plot, so they
  cannot both be built. The playground can be built only if the park is. The town wants the largest
  total benefit.
decisions: |
  x1, x2, x3, x4, x5: 1 if that project is funded, and 0 if it is not
model: |
  max {v1} x1 + {v2} x2 + {v3} x3 + {v4} x4 + {v5} x5
  budget: {w1} x1 + {w2} x2 + {w3} x3 + {w4} x4 + {w5} x5 <= {budget}
  plot: x1 + x2 <= 1
  playground: x4 <= x3
  x1, x2, x3, x4, x5 binary
explanation: |
  With binary variables, a sum counts just the funded projects. "Not both" is $x1 + x2 <= 1$.
  "Only if" is $x4 <= x3$: it forbids the playground without the park, and nothing else.
