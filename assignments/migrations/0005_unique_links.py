from django.db import migrations, models

import assignments.models


class Migration(migrations.Migration):
    dependencies = [("assignments", "0004_give_links")]
    operations = [
        migrations.AlterField(
            model_name="variant",
            name="link",
            field=models.CharField(default=assignments.models.new_link, max_length=32, unique=True),
        )
    ]
