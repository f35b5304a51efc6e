about: A whole edge is optimal, and one row repeats another.
kind: graphical
outcome: edge
redundancy: repeated
