"""The set-up form of each procedure. A new one adds an entry."""

from calibrations.dkd33.forms import Dkd33RunForm
from calibrations.forms.run import RunForm
from calibrations.iso376.forms import Iso376RunForm
from calibrations.iso7500.forms import Iso7500RunForm
from calibrations.sinusoidal.setup_form import SinusoidalRunForm

RUN_FORMS: dict[str, type[RunForm]] = {
    "dkd-r-3-3": Dkd33RunForm,
    "iso-376": Iso376RunForm,
    "iso-7500-1": Iso7500RunForm,
    "sinusoidal": SinusoidalRunForm,
}
