about: Bellman-Ford with two negative arcs and no negative cycle.
kind: shortest-path
method: bellman-ford
