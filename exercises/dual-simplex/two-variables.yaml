about: Two pivots towards a region that can be drawn.
kind: dual-simplex
variables: 2
constraints: 3
