about: Two pivots, each with its eta matrix.
kind: revised-simplex
with_eta: yes
