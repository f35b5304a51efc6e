about: A concentration and a share, both ratios that must be made linear.
kind: modelling
title: Blending
data: |
  s1 = 6..9
  s2 = 10..13
  s3 = 15..19
  c1, c2, c3 = 40..95 step 5
  sugar = 11..14
  share = 20..40 step 5
  least = 400..900 step 50
  stock = 200..350 step 25
wording: |
  A bottler blends a drink from three juices, in any amounts. Nothing is lost in blending.

  | | sugar (% by weight) | price (cents per kg) |
  | cranberry | {s1} | {c1} |
  | apple | {s2} | {c2} |
  | grape | {s3} | {c3} |

  At least {least} kg of the drink are needed, and more may be made. The drink may contain at most
  {sugar}% sugar, and at least {share}% of its weight must be grape juice. Only {stock} kg of apple
  juice can be had. The bottler wants to pay as little as possible for the juices.
decisions: |
  x1, x2, x3: the kilograms of cranberry, apple and grape juice in the blend
model: |
  min {c1} x1 + {c2} x2 + {c3} x3
  amount: x1 + x2 + x3 >= {least}
  sugar: {s1} x1 + {s2} x2 + {s3} x3 <= {sugar} (x1 + x2 + x3)
  grape share: 100 x3 >= {share} (x1 + x2 + x3)
  apple stock: x2 <= {stock}
  x1, x2, x3 >= 0
explanation: |
  The percentage of sugar is the ratio $({s1} x1 + {s2} x2 + {s3} x3) / (x1 + x2 + x3)$, which is not
  linear. Its denominator is positive, so multiply by it:
  ${s1} x1 + {s2} x2 + {s3} x3 <= {sugar} (x1 + x2 + x3)$. In the same way the share of grape juice
  gives $100 x3 >= {share} (x1 + x2 + x3)$. The total is not fixed, so {least} cannot stand in for it.
