# Sourced by the other scripts, from the project's root: gets the environment ready.

# Modules are compiled when first used, which is quicker than compiling all that is installed.
unset PYTHONDONTWRITEBYTECODE

# need PACKAGE CHECK…: root installs a missing Debian package; anyone else is told its name.
need() {
    package=$1
    shift
    "$@" >/dev/null 2>&1 && return
    if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
        echo "Installing the system package $package …" >&2
        [ -n "${apt_updated:-}" ] || apt-get update -qq || true
        apt_updated=yes
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$package" >/dev/null || true
        "$@" >/dev/null 2>&1 && return
    fi
    echo "A system package is missing. On Debian or Ubuntu: sudo apt install $package" >&2
    exit 1
}

# test_programs: gets the programs that the browser's tests and the servers' tests start.
test_programs() {
    need chromium sh -c 'command -v "${CHROMIUM:-chromium}" || command -v chromium-browser || command -v google-chrome'
    need poppler-utils command -v pdftoppm
    need redis-server command -v redis-server
}

# environment REQUIREMENTS [COMMAND]: builds .venv, and installs again only when the pins have changed.
# COMMAND runs while pip does, so that system packages are installed in the same time.
environment() {
    if [ ! -x .venv/bin/pip ]; then
        python=${PYTHON:-python3}
        if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "Forcelab needs Python 3.11 or newer. If that is not python3, name it in PYTHON." >&2
            exit 1
        fi
        need python3-venv "$python" -c 'import ensurepip'
        "$python" -m venv .venv
    fi
    "${2:-true}" &
    beside_pip=$!
    if ! cmp -s "$1" ".venv/$1"; then
        echo "Installing $1 into .venv …" >&2
        .venv/bin/pip install --quiet --no-compile --disable-pip-version-check -r "$1"
        cp "$1" ".venv/$1"
    fi
    wait "$beside_pip"
    if [ ! -e .venv/has-pango ]; then
        need libpangoft2-1.0-0 .venv/bin/python -c 'import weasyprint'
        touch .venv/has-pango
    fi
}
