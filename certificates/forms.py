from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from laboratory.forms.base import Sectioned


def text_area(label: StrOrPromise, help_text: StrOrPromise = "", required: bool = True) -> forms.CharField:
    """Return the field in which a reason, a note or a decision is written."""
    return forms.CharField(
        label=label, help_text=help_text, required=required, widget=forms.Textarea, max_length=2000
    )


class ReturnForm(Sectioned, forms.Form):
    reason = text_area(_("What has to be changed?"))


class NamesField(forms.MultipleChoiceField):
    """This field accepts any list of names, because the service checks which of them exist."""

    def valid_value(self, value: str) -> bool:
        return True


class IssueForm(Sectioned, forms.Form):
    acknowledged = NamesField(required=False)
    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "current-password"}),
        help_text=_("It stands for your signature."),
    )


class CorrectionForm(Sectioned, forms.Form):
    reason = text_area(_("Reason for the correction"), _("It is printed on the new certificate."))


class WithdrawalForm(Sectioned, forms.Form):
    reason = text_area(_("Reason for the withdrawal"))


class ReassessmentForm(Sectioned, forms.Form):
    decision = text_area(
        _("Decision"), _("Whether the difference matters to the customer, and what was done about it.")
    )


class MarksForm(Sectioned, forms.Form):
    count = forms.IntegerField(
        label=_("Number of marks"),
        min_value=1,
        max_value=20,
        help_text=_("One for each separable component, and one for the box if you like (section 11)."),
    )


class CheckForm(Sectioned, forms.Form):
    file = forms.FileField(label=_("PDF to check"), widget=forms.FileInput(attrs={"accept": ".pdf"}))
