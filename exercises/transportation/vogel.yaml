about: A start by the rule of Vogel, and one MODI step.
kind: transportation
start: vogel
