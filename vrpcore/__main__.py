"""`python -m vrpcore` is the `vrpcore` command."""

from vrpcore.cli import main

if __name__ == "__main__":
    main(prog_name="vrpcore")
