about: Four items, with relaxations that are solved greedily.
kind: branch-and-bound
type: knapsack
order: depth-first
