"""What a browser would send."""

from lxml import html


def values(response):
    """The fields of the page's first own form, as it shows them."""
    form = html.fromstring(response.text).xpath("//main//form")[0]
    return {name: value.lstrip("\r\n") for name, value in form.form_values()}


def tables(sent):
    """The names of the readings page's tables: amplitudes and sweep of each load mass in turn."""
    return [name for name in sent if name.startswith("table-")]
