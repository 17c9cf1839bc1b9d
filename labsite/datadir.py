"""This module finds the program's own files and a laboratory's data folder."""

import contextlib
import os
import secrets
from pathlib import Path
from tempfile import NamedTemporaryFile

PACKAGE = Path(__file__).resolve().parent

# A wheel carries templates, static files, translations and examples inside this package.
INSTALLED = (PACKAGE / "templates").is_dir()
ASSETS = PACKAGE if INSTALLED else PACKAGE.parent


def data_dir() -> Path:
    """Return the folder that holds the SQLite database and the keys."""
    default = Path.home() / "forcelab-data" if INSTALLED else ASSETS / "data"
    return Path(os.environ.get("FORCELAB_DATA_DIR") or default).resolve()


def secret_key(folder: Path) -> str:
    """Return Django's secret key from the data folder, and make one there on first use."""
    path = folder / "secret-key"
    if not path.exists():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with NamedTemporaryFile("w", dir=folder) as fresh:
            fresh.write(secrets.token_urlsafe(50))
            fresh.flush()
            # Processes that start together must agree on one key, and never see half of it.
            with contextlib.suppress(FileExistsError):
                os.link(fresh.name, path)
    return path.read_text().strip()
