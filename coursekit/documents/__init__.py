"""A small model of documents and figures, and its rendering in each format."""
