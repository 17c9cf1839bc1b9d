import io

from django.core.management import call_command


def test_no_model_has_changed_without_a_migration(db):
    written = io.StringIO()
    call_command("makemigrations", "--dry-run", stdout=written)
    assert written.getvalue() == "No changes detected\n"
