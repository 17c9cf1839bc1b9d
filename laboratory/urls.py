from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path
from django.views.i18n import set_language

from laboratory.views import account, jobs, settings, trail

urlpatterns = [
    path("login/", account.LoginPage.as_view(), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("language/", login_not_required(set_language), name="set-language"),
    path("account/", account.account, name="account"),
    path("account/logged-in/", account.logged_in, name="logged-in"),
    path("account/password/", account.PasswordPage.as_view(), name="password"),
    path("account/tokens/<slug:key>/revoke/", account.revoke_token, name="token-revoke"),
    path("laboratory/", settings.LaboratoryPage.as_view(), name="laboratory"),
    path("laboratory/logo.png", settings.logo, name="logo"),
    path("users/", settings.UserList.as_view(), name="users"),
    path("users/new/", settings.UserPage.as_view(), name="user-new"),
    path("users/<int:pk>/edit/", settings.UserPage.as_view(), name="user-edit"),
    path("audit-trail/", trail.TrailList.as_view(), name="audit-trail"),
    path("jobs/<int:pk>/", jobs.progress, name="job"),
    path("jobs/<int:pk>/retry/", jobs.retry, name="job-retry"),
]
