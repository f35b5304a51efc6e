title: "Sheet 7: Duality"
exercises:
  - use: dual/symmetric
    points: 4
  - use: dual/mixed
    points: 6
  - kind: slackness
    points: 7
  - kind: manual
    points: 3
    title: Weak duality
    text: |
      Let $x \ge 0$ satisfy $Ax \le b$, and let $y \ge 0$ satisfy $A^\top y \ge c$.
      Show that $c^\top x \le b^\top y$.
    solution: |
      Since $x$ and $y$ are non-negative, $c^\top x \le y^\top A x \le y^\top b$.
