"""Finding and reading method files. The built-in ones are the TOML files here."""

import tomllib
from pathlib import Path
from typing import Any

import tomlkit

from calc import questions, tables
from calc.building import Snapshot, at, build
from calc.errors import MethodError
from calc.method import Method

FOLDER = Path(__file__).parent


def builtin_names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def read_snapshot(name_or_path: str) -> Snapshot:
    """A built-in method or a method file, with the built-in tables and topics that it names."""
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
    _add_topics(snapshot)
    return snapshot


def _add_topics(snapshot: Snapshot) -> None:
    """Whatever is malformed here is left for `build`, which says what is wrong with it."""
    match snapshot.get("sections"), snapshot.get("topics", {}):
        case list(sections), dict(own):
            lists = [section.get("topics") for section in sections if isinstance(section, dict)]
            named = [topic for topics in lists if isinstance(topics, list) for topic in topics]
            banks = [name for name in questions.builtin_names() if name in named]
            snapshot["topics"] = {name: questions.builtin_data(name) for name in banks} | own


def set_up(snapshot: Snapshot, **setup: Any) -> Snapshot:
    """The method as one assignment uses it: with `pins`, `questions`, `without` some sections."""
    own = snapshot.get("setup", {})
    return snapshot | {"setup": own | setup} if isinstance(own, dict) else snapshot


def load(name_or_path: str, **setup: Any) -> Method:
    snapshot = set_up(read_snapshot(name_or_path), **setup)
    with at(name_or_path):
        return build(snapshot)


def as_toml(snapshot: Snapshot) -> str:
    """A method file that needs no other, with each row of a table on a line of its own."""
    document = tomlkit.document()
    document.update({key: value for key, value in snapshot.items() if key != "tables"})
    document["tables"] = {}
    spelled: Any = document["tables"]
    for name, table in snapshot["tables"].items():
        rows = tomlkit.array()
        rows.extend(
            [int(c) if isinstance(c, float) and c % 1 == 0 else c for c in row]
            for row in table["rows"]
        )
        spelled[name] = table | {"rows": rows.multiline(True)}
    return tomlkit.dumps(document)
