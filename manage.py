#!/usr/bin/env python3
"""Forcelab's command line. `manage.py help` lists the commands."""

import os
import sys
from pathlib import Path

if __name__ == "__main__":
    # Run by the system's Python, it moves to the environment that scripts/start has built.
    python = Path(__file__).resolve().parent / ".venv/bin/python"
    if sys.prefix == sys.base_prefix and python.exists():
        os.execv(python, [python, *sys.argv])

    from labsite.cli import main

    main()
