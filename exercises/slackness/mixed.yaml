about: Rows of every relation and variables of mixed signs.
kind: slackness
form: mixed
