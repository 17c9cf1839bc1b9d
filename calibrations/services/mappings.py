"""These services keep the mappings by which a laboratory's files are recognised and read."""

from django.utils.translation import gettext as _

from calibrations import mapping_json
from calibrations.models import SavedMapping
from laboratory.errors import invalid, require
from laboratory.models import User
from laboratory.services import records
from worksheets.mapping import Mapping


def saved_for(procedure: str) -> dict[str, Mapping]:
    """Return a procedure's saved mappings by name, with the one that was saved last in front."""
    saved = SavedMapping.objects.filter(procedure=procedure).order_by("-updated_at")
    return {name: Mapping.model_validate(data) for name, data in saved.values_list("name", "mapping")}


def given(procedure: str, text: str) -> Mapping:
    """Return the procedure's saved mapping of this name, or else the mapping that the text holds as JSON."""
    if saved := SavedMapping.objects.filter(procedure=procedure, name=text).first():
        return Mapping.model_validate(saved.mapping)
    if not text.lstrip().startswith("{"):
        message = _("This method has no saved mapping of this name. Give a name, or a mapping as JSON.")
        raise invalid([("mapping", message)])
    return mapping_json.parsed(text)


def save(actor: User, saved: SavedMapping) -> SavedMapping:
    """Check and save a mapping, whose `mapping` is JSON data such as `Mapping.as_data` gives."""
    require(actor.may_calibrate)
    mapping = mapping_json.checked(saved.mapping)
    if not mapping.columns:
        raise invalid([("mapping.columns", _("This value is missing."))])
    # To save a mapping confirms its roles, whatever first told them.
    columns = [each.model_copy(update={"basis": "user"}) for each in mapping.columns]
    saved.mapping = mapping.model_copy(update={"columns": columns}).as_data()
    return records.save(actor, saved)


def save_as(actor: User, name: str, procedure: str, mapping: Mapping, replaces: bool = False) -> SavedMapping:
    """Save a confirmed mapping. A name that is taken is refused, unless the mapping `replaces` that one."""
    earlier = SavedMapping.objects.filter(name=name, procedure=procedure).first() if replaces else None
    saved = earlier or SavedMapping(name=name, procedure=procedure)
    saved.mapping = mapping.as_data()
    return save(actor, saved)


def delete(actor: User, saved: SavedMapping) -> None:
    require(actor.may_calibrate)
    records.delete(actor, saved)
