about: About half the class gets a negative cycle.
kind: shortest-path
method: bellman-ford
outcome: either
