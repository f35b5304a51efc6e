about: Four variables and four rows, of which three are tight.
kind: slackness
variables: 4
constraints: 4
tight_rows: 3
