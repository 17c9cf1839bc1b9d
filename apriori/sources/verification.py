"""A value that names a record must be exactly what that record gives for the run."""

from django.utils.translation import gettext as _

from apriori.sources.finding import NotApplicable, source_named
from calibrations.models import Run


def refusals(run: Run) -> dict[str, str]:
    found = {}
    for name, value in run.method.get("apriori", {}).items():
        if "record" not in value:
            continue
        try:
            source = source_named(run, name, value["record"])
        except NotApplicable as refusal:
            found[name] = str(refusal)
        else:
            if source.value != value:
                message = _("This is not what %(source)s gives for this run. Choose the source again.")
                found[name] = message % {"source": source.reference}
    return found
