from typing import Any

from django.db import migrations

import assignments.models


def give_links(apps: Any, schema_editor: Any) -> None:
    """A field's default is drawn once for all existing rows, and each needs its own."""
    model = apps.get_model("assignments", "Variant")
    variants = list(model.objects.using(schema_editor.connection.alias).only("pk"))
    for variant in variants:
        variant.link = assignments.models.new_link()
    model.objects.using(schema_editor.connection.alias).bulk_update(variants, ["link"], 200)


class Migration(migrations.Migration):
    dependencies = [("assignments", "0003_terms_and_links")]
    operations = [migrations.RunPython(give_links, migrations.RunPython.noop)]
