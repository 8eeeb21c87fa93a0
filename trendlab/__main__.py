"""`python -m trendlab` is the `trendlab` command."""

from trendlab.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
