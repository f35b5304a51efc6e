about: The cheapest feed with two minimums and a maximum.
kind: modelling
title: A diet
data: |
  animal = goat | pony | donkey
  p1, p2, p3 = 40..160 step 10
  f1, f2, f3 = 50..250 step 10
  s1, s2, s3 = 1..6
  c1, c2, c3 = 20..70 step 5
  protein = 300..500 step 20
  fibre = 450..750 step 50
  salt = 18..30
wording: |
  A farm mixes the daily feed of a {animal} from oats, barley and pellets, in any amounts. The table
  gives the contents and the price of one kilogram.

  | | protein (g) | fibre (g) | salt (g) | price (cents) |
  | oats | {p1} | {f1} | {s1} | {c1} |
  | barley | {p2} | {f2} | {s2} | {c2} |
  | pellets | {p3} | {f3} | {s3} | {c3} |

  The {animal} needs at least {protein} g of protein and {fibre} g of fibre a day, and must not get
  more than {salt} g of salt. The feed should cost as little as possible.
decisions: |
  x1, x2, x3: the kilograms of oats, barley and pellets in a day's feed
model: |
  min {c1} x1 + {c2} x2 + {c3} x3
  protein: {p1} x1 + {p2} x2 + {p3} x3 >= {protein}
  fibre: {f1} x1 + {f2} x2 + {f3} x3 >= {fibre}
  salt: {s1} x1 + {s2} x2 + {s3} x3 <= {salt}
  x1, x2, x3 >= 0
explanation: |
  Each column of the table gives one sum. Kilograms times grams per kilogram are grams, which is
  the unit of the limits. A need is a lower bound, and the limit on salt is an upper bound.
