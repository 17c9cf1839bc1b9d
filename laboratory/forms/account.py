"""These forms log a user in, create the first account, change a password and create a token."""

from django import forms
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.utils.translation import gettext_lazy as _

from laboratory.forms.base import Sectioned
from laboratory.forms.settings import NEW_PASSWORD, UserForm
from laboratory.services.users import DEFAULT_TOKEN_DAYS, MAX_TOKEN_DAYS


class FirstAccountForm(UserForm):
    """Creates the first administrator. The password is typed twice, as nobody else could reset it."""

    password_again = forms.CharField(label=_("The password again"), strip=False, widget=NEW_PASSWORD)

    class Meta(UserForm.Meta):
        fields = ["username", "first_name", "last_name"]

    def clean_password_again(self) -> None:
        if self.cleaned_data["password_again"] != self.cleaned_data.get("password"):
            raise forms.ValidationError(_("The two passwords differ."))


class TokenForm(Sectioned, forms.Form):
    days = forms.IntegerField(
        label=_("Days until it expires"), min_value=1, max_value=MAX_TOKEN_DAYS, initial=DEFAULT_TOKEN_DAYS
    )
    read_only = forms.BooleanField(label=_("It may only read"), required=False)


class LoginForm(Sectioned, AuthenticationForm):
    pass


class PasswordForm(Sectioned, PasswordChangeForm):
    pass
