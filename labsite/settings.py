"""Settings come from the environment; docs/deployment.md lists them."""

import os
import warnings
from datetime import timedelta
from pathlib import Path
from typing import Any

import django_stubs_ext
import environ
from font_source_sans_pro import font_directory

from forcemath import __version__
from labsite.datadir import ASSETS, PACKAGE, data_dir, secret_key

django_stubs_ext.monkeypatch()
env = environ.Env()
# Our matrices are small. OpenBLAS's threads gain nothing on them, and slow a busy machine down threefold.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

DATA_DIR: Path = data_dir()
SECRET_KEY = env.str("FORCELAB_SECRET_KEY", "") or secret_key(DATA_DIR)
DEBUG = env.bool("FORCELAB_DEBUG", False)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("FORCELAB_HOSTS", default=[])]

if env.bool("FORCELAB_HTTPS", False):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

# The laboratory's key and its certificates, as PKCS #12. Without one, PDFs are not sealed.
SEAL_FILE = env.str("FORCELAB_SEAL_FILE", "")
SEAL_PASSWORD = env.str("FORCELAB_SEAL_PASSWORD", "")

DATABASES: dict[str, dict[str, Any]]
if env.str("DATABASE_URL", ""):
    DATABASES = {"default": env.db("DATABASE_URL") | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": DATA_DIR / "forcelab.sqlite3",
            # IMMEDIATE makes writers queue up instead of failing, and stands in for row locks.
            "OPTIONS": {
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
            },
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CELERY_BROKER_URL = env.str("REDIS_URL", "")
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False  # The job row outlives a lost message, so a request need not wait.
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "max_retries": 0}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 380_000  # In kB. A process beyond it is replaced after its job.
CELERY_TASK_TIME_LIMIT = 1800
# A worker that is started without -Q serves both.
CELERY_TASK_QUEUES = {name: {"exchange": name, "routing_key": name} for name in ("celery", "long")}
JOB_PATIENCE = timedelta(seconds=env.float("FORCELAB_JOB_PATIENCE", 60))
# For installations that run Celery beat. `serve` does the same by itself.
CELERY_BEAT_SCHEDULE = {"requeue": {"task": "laboratory.tasks.requeue_stale_jobs", "schedule": 30}}

INSTALLED_APPS = [
    "labsite",
    "imports",
    "studies",
    "traceability",
    "apriori",
    "certificates",
    "budgets",
    "calibrations",
    "laboratory",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "django_tables2",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "rest_framework",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "laboratory.middleware.content_security_policy",
    "laboratory.middleware.audit_channel",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "laboratory.middleware.english_api",
    "labsite.demo_progress.waiting_page",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "laboratory.middleware.LoginRequired",
    "django.contrib.messages.middleware.MessageMiddleware",
    "laboratory.middleware.way_back",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
]

# There is room above what an import of old workbooks takes, so that too many get our own explanation.
DATA_UPLOAD_MAX_NUMBER_FILES = 600

ROOT_URLCONF = "labsite.urls"
WSGI_APPLICATION = "labsite.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates", PACKAGE.parent / "procedures"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "laboratory.templatetags.figures",
                "laboratory.templatetags.records",
                "labsite.templatetags.navigation",
            ],
        },
    }
]
FORM_RENDERER = "laboratory.forms.base.Renderer"
DJANGO_TABLES2_TEMPLATE = "parts/list_table.html"

FONT_DIR = Path(font_directory)
STATIC_URL = "/static/"
STATIC_ROOT = None
STATICFILES_DIRS = [ASSETS / "static", ("fonts", FONT_DIR)]
WHITENOISE_USE_FINDERS = True  # No collectstatic step to forget.

AUTH_USER_MODEL = "laboratory.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
# Not the address alone: behind a proxy, one user's typing would lock the whole laboratory out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_LOCKOUT_CALLABLE = "laboratory.views.account.locked_out"
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "dashboard"

LANGUAGE_CODE = env.str("FORCELAB_LANGUAGE", "en")
LANGUAGES = [("en", "English"), ("de", "Deutsch")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [ASSETS / "locale"]
TIME_ZONE = env.str("FORCELAB_TIME_ZONE", "UTC")

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "knox.auth.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["laboratory.api.permissions.ByRole"],
    "DEFAULT_PARSER_CLASSES": ["laboratory.api.parsers.StorableJson"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": [
        "laboratory.api.filters.Backend",
        "laboratory.api.filters.Search",
    ],
    "DEFAULT_PAGINATION_CLASS": "laboratory.api.pagination.Pages",
    "DEFAULT_SCHEMA_CLASS": "laboratory.api.schema.Schema",
    "EXCEPTION_HANDLER": "laboratory.api.errors.handle",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
REST_KNOX = {"AUTH_HEADER_PREFIX": "Token"}
SPECTACULAR_SETTINGS = {
    "TITLE": "Forcelab API",
    "DESCRIPTION": "Force calibration from readings to the issued certificate.",
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "/static/icon.svg",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "filter": True, "validatorUrl": None},
    "POSTPROCESSING_HOOKS": [],
}

# pyHanko imports it for keys of that kind; there is nothing for a laboratory to do about it.
warnings.filterwarnings("ignore", "DSA is deprecated")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "fontTools": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
