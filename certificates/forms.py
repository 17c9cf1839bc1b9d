from django import forms
from django.utils.translation import gettext_lazy as _

from laboratory.forms import Sectioned


class ReturnForm(Sectioned, forms.Form):
    reason = forms.CharField(label=_("What has to be changed?"), widget=forms.Textarea, max_length=2000)


class IssueForm(Sectioned, forms.Form):
    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "current-password"}),
        help_text=_("It stands for your signature."),
    )
