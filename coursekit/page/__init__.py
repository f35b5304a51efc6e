"""The students' self-check page: the site that is written, and the Python that runs in it."""
