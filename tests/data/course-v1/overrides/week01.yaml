007:
  marks: {10: 2}
1002:
  total: 45
  comment: Handed in on paper.
