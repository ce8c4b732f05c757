"""`python -m exact_t` is `exact-t`."""

from exact_t.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
