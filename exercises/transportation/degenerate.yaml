about: The first plan needs a basic zero.
kind: transportation
degenerate: yes
