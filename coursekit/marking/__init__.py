"""Findings, the rubrics that price them and the wording that explains them."""
