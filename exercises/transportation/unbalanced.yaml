about: More supply than demand, and one forbidden route.
kind: transportation
start: least-cost
balance: surplus
forbidden: 1
