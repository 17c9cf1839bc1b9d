"""What a user does on any page."""

from playwright.sync_api import expect

from tests.lab import PASSWORD


def log_in(page, user):
    page.fill("#id_username", user.username)
    page.fill("#id_password", PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def fill(page, values):
    """By the fields' names. An option is chosen by its value or its label."""
    for name, value in values.items():
        field = page.locator(f'[name="{name}"]')
        if field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(str(value))
        else:
            field.fill(str(value))


def press(page, name):
    """A button or link that leads to another page. Returns once that has loaded, with its scripts."""
    with page.expect_navigation():
        page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()


def download(page, link):
    """The file's name and content."""
    with page.expect_download() as started:
        page.get_by_role("link", name=link).click()
    return started.value.suggested_filename, started.value.path().read_bytes()


def expect_charts(page):
    """At least one, and the browser can draw each."""
    charts = page.locator("img.chart")
    expect(charts.first).to_be_visible()
    for chart in charts.all():
        assert chart.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
