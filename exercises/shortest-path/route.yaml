about: Dijkstra on seven nodes, with a shortest path to t.
kind: shortest-path
nodes: 7
target: t
