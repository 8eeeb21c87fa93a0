"""The small immutable values that tests and processes are, and how two are told apart."""
