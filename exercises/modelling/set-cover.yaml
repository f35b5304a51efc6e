about: Stations that reach every district in time. The cover is read from travel times.
kind: modelling
title: Covering a town
data: |
  service = ambulance | fire | rescue
  limit = 8..12
  t11, ..., t16 = limit - 5..limit + 6
  t21, ..., t26 = limit - 5..limit + 6
  t31, ..., t36 = limit - 5..limit + 6
  t41, ..., t46 = limit - 5..limit + 6
  c1, ..., c6 = 20..60 step 5
wording: |
  A town chooses among six sites for its {service} stations. The table gives the minutes from each
  site to each district, and the yearly cost of a station there in thousands of euros.

  | site | 1 | 2 | 3 | 4 | 5 | 6 |
  | north | {t11} | {t12} | {t13} | {t14} | {t15} | {t16} |
  | east | {t21} | {t22} | {t23} | {t24} | {t25} | {t26} |
  | south | {t31} | {t32} | {t33} | {t34} | {t35} | {t36} |
  | west | {t41} | {t42} | {t43} | {t44} | {t45} | {t46} |
  | cost | {c1} | {c2} | {c3} | {c4} | {c5} | {c6} |

  Every district must have a station that reaches it in {limit} minutes or less. The yearly cost
  should be as small as possible.
decisions: |
  x1, x2, x3, x4, x5, x6: 1 if that site gets a station, and 0 if it does not
model: |
  min {c1} x1 + {c2} x2 + {c3} x3 + {c4} x4 + {c5} x5 + {c6} x6
  north: {t11 <= limit} x1 + {t12 <= limit} x2 + {t13 <= limit} x3 + {t14 <= limit} x4 + {t15 <= limit} x5 + {t16 <= limit} x6 >= 1
  east: {t21 <= limit} x1 + {t22 <= limit} x2 + {t23 <= limit} x3 + {t24 <= limit} x4 + {t25 <= limit} x5 + {t26 <= limit} x6 >= 1
  south: {t31 <= limit} x1 + {t32 <= limit} x2 + {t33 <= limit} x3 + {t34 <= limit} x4 + {t35 <= limit} x5 + {t36 <= limit} x6 >= 1
  west: {t41 <= limit} x1 + {t42 <= limit} x2 + {t43 <= limit} x3 + {t44 <= limit} x4 + {t45 <= limit} x5 + {t46 <= limit} x6 >= 1
  x1, ..., x6 binary
explanation: |
  The minutes are no coefficients. They only decide which sites can serve a district: those at
  most {limit} minutes away. Of these at least one must get a station, and more do no harm.
