about: Both phases in two variables, so that the path can be drawn.
kind: two-phase
method: artificial
