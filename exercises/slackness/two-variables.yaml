about: A vertex in the plane, for a first try.
kind: slackness
variables: 2
