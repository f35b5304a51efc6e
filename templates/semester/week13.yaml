title: "Sheet 13: Paths, trees and flows"
exercises:
  - kind: shortest-path
    points: 6
  - kind: spanning-tree
    points: 5
  - kind: max-flow
    points: 9
