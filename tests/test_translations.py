import ast
import gettext
import re
from pathlib import Path

import polib
from django.utils.translation import templatize

ROOT = Path(__file__).parents[1]
CATALOGUE = ROOT / "config/locale/uk/LC_MESSAGES/django.po"


def messages():
    for path in (*ROOT.glob("assignments/**/*.py"), *ROOT.glob("grading/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            marked = isinstance(node, ast.Call) and ast.unparse(node.func) in ("_", "gettext_noop")
            # A message taken from a table is marked where the table is written.
            if marked and not isinstance(node.args[0], ast.Subscript):
                yield ast.literal_eval(node.args[0])
    for path in ROOT.glob("templates/**/*.html"):
        source = templatize(path.read_text(encoding="utf-8"))
        yield from map(ast.literal_eval, re.findall(r"gettext\((u?'.*?')\)", source))


def test_every_message_is_translated_with_the_same_fields():
    translated = {
        entry.msgid: entry.msgstr for entry in polib.pofile(CATALOGUE).translated_entries()
    }
    assert set(messages()) == translated.keys()
    for english, ukrainian in translated.items():
        assert sorted(re.findall(r"%\(\w+\)s", english)) == sorted(
            re.findall(r"%\(\w+\)s", ukrainian)
        )


def test_the_compiled_catalogue_is_up_to_date():
    with CATALOGUE.with_suffix(".mo").open("rb") as file:
        compiled = gettext.GNUTranslations(file)
    assert all(compiled.gettext(entry.msgid) == entry.msgstr for entry in polib.pofile(CATALOGUE))
