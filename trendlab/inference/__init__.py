"""From any test and any process to distributions, p-values and rejection rates."""
