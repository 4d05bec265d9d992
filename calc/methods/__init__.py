"""Finding and reading method files. The built-in ones are the TOML files here."""

import tomllib
from pathlib import Path

from calc import tables
from calc.building import Snapshot, at, build
from calc.errors import MethodError
from calc.method import Method

FOLDER = Path(__file__).parent


def builtin_names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def read_snapshot(name_or_path: str) -> Snapshot:
    """A built-in method or a method file, with the built-in tables that it names copied in."""
    names = builtin_names()
    path = FOLDER / f"{name_or_path}.toml" if name_or_path in names else Path(name_or_path)
    try:
        snapshot = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise MethodError(
            f"“{name_or_path}” is neither a built-in method ({', '.join(names)}) nor a file"
        ) from error
    except (ValueError, RecursionError) as error:
        raise MethodError(f"{name_or_path}: not a TOML method file in UTF-8: {error}") from error
    if isinstance(snapshot.get("tables"), dict):
        with at(name_or_path):
            snapshot["tables"] = {
                name: tables.builtin_data(table) if isinstance(table, str) else table
                for name, table in snapshot["tables"].items()
            }
    return snapshot


def load(name_or_path: str) -> Method:
    snapshot = read_snapshot(name_or_path)
    with at(name_or_path):
        return build(snapshot)
