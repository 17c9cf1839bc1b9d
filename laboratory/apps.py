from django.apps import AppConfig
from django.db.models.signals import post_migrate, post_save, pre_migrate, pre_save
from django.utils.translation import gettext

from worksheets.wording import Language, install


class LaboratoryConfig(AppConfig):
    name = "laboratory"

    def ready(self) -> None:
        from laboratory import triggers, wording
        from laboratory.models import User
        from laboratory.services import users

        install(Language(gettext, wording.shown, wording.in_every_language))
        pre_migrate.connect(triggers.before_migrate, self)
        post_migrate.connect(triggers.after_migrate, self)
        pre_save.connect(users.remember_stored, User)
        post_save.connect(users.log_change, User)
