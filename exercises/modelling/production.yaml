about: Three products share two resources, with a contract and a limit set by another product.
kind: modelling
title: Planning production
data: |
  firm = dairy | creamery | farm dairy
  a1, a2, a3 = 2..9
  b1, b2, b3 = 1..6
  p1, p2, p3 = 30..60
  c1, c2, c3 = 8..20
  milk = 300..600 step 20
  hours = (b1 + b2 + b3) * 20..(b1 + b2 + b3) * 30
  order = 5..20
  times = 2..4
wording: |
  A {firm} plans next week's output of yoghurt, butter and cheese. All three are made in
  batches, and any fraction of a batch can be made. The table gives the figures for one batch.

  | | milk (cans) | vat time (hours) | cost (euros) | price (euros) |
  | yoghurt | {a1} | {b1} | {c1} | {p1} |
  | butter | {a2} | {b2} | {c2} | {p2} |
  | cheese | {a3} | {b3} | {c3} | {p3} |

  There are {milk} cans of milk and {hours} hours of vat time. A contract calls for at least
  {order} batches of butter. Cheese sells slowly, so there may be at most {times} times as many
  batches of cheese as of yoghurt. Everything that is made is sold. The {firm} wants the largest
  profit, which is sales less costs.
decisions: |
  x1, x2, x3: the batches of yoghurt, butter and cheese
model: |
  max {p1 - c1} x1 + {p2 - c2} x2 + {p3 - c3} x3
  milk: {a1} x1 + {a2} x2 + {a3} x3 <= {milk}
  vat time: {b1} x1 + {b2} x2 + {b3} x3 <= {hours}
  contract: x2 >= {order}
  cheese: x3 <= {times} x1
  x1, x2, x3 >= 0
explanation: |
  A batch earns its price less its cost: ${p1} - {c1} = {p1 - c1}$ euros for yoghurt, and likewise
  for the others. Each resource gives a row that adds up its use. The limit on cheese is
  $x3 <= {times} x1$: the factor goes with the yoghurt, since one batch of it permits {times} of cheese.
