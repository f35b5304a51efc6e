title: Every kind
exercises:
  - kind: simplex
  - kind: two-phase
  - kind: dual
  - kind: slackness
  - kind: dual-simplex
  - kind: sensitivity
  - kind: farkas
  - kind: gomory
  - kind: branch-and-bound
  - kind: manual
    points: 2
    text: Why is $0 \le 1$?
