about: Two eliminations, then a point by substituting back.
kind: fourier-motzkin
outcome: feasible
