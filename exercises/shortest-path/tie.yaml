about: Dijkstra with a tie, which may be broken either way.
kind: shortest-path
tie: yes
