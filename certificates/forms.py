from django import forms
from django.utils.translation import gettext_lazy as _

from laboratory.forms.base import Sectioned


class ReturnForm(Sectioned, forms.Form):
    reason = forms.CharField(label=_("What has to be changed?"), widget=forms.Textarea, max_length=2000)


class NamesField(forms.MultipleChoiceField):
    """It takes any names, since the service knows which exist."""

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
    reason = forms.CharField(
        label=_("Reason for the correction"),
        widget=forms.Textarea,
        max_length=2000,
        help_text=_("It is printed on the new certificate."),
    )


class WithdrawalForm(Sectioned, forms.Form):
    reason = forms.CharField(label=_("Reason for the withdrawal"), widget=forms.Textarea, max_length=2000)


class ReassessmentForm(Sectioned, forms.Form):
    decision = forms.CharField(
        label=_("Decision"),
        widget=forms.Textarea,
        max_length=2000,
        help_text=_("Whether the difference matters to the customer, and what was done about it."),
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
