from tests.outputs import output_of


def test_no_model_has_changed_without_a_migration(db):
    assert output_of("makemigrations", "--dry-run") == "No changes detected\n"
