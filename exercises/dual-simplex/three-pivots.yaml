about: Three pivots, the most negative variable leaving each time.
kind: dual-simplex
pivots: 3
rule: most-negative
