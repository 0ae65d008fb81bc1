"""report.html and the feedback pages, in a real browser."""

import shutil

import msgspec
import pytest
from playwright.sync_api import expect, sync_playwright

from grader.reports.html.overview import write_overview
from grader.results import results_json
from grader.results.summary import ClassSummary
from tests.commands import ROOT, grade
from tests.students import lay_out, on_13

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")

HOSTILE_NAME = "<img src=x onerror=alert(1)>\"'&amp;"
HOSTILE_TEXT = "</script></pre><script>alert(2)</script><b id=planted>{{7*7}}"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )


@pytest.fixture
def visit(browser):
    """Opens a file offline. No page may fetch anything, raise, or show an alert."""
    trouble = []

    def open_page(path, **settings):
        page = browser.new_page(offline=True, **settings)
        page.on(
            "request", lambda request: request.url.startswith(("file:", "blob:")) or trouble.append(request)
        )
        for event in ("pageerror", "dialog", "console"):
            page.on(event, lambda what: trouble.append(what))
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert trouble == []


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sample")
    grade("elc", ROOT / "submissions", folder)
    return folder


def names(page):
    return page.locator("#students tbody th button").all_text_contents()


def test_the_heat_map_sorts(visit, sample):
    page = visit(sample / "report.html")
    assert names(page) == ["ada", "bao", "carmen", "dmitri", "esi", "farid", "greta", "hugo"]
    page.get_by_role("button", name="Total").click()
    assert names(page) == ["farid", "hugo", "dmitri", "carmen", "greta", "esi", "ada", "bao"]
    page.keyboard.press("Enter")
    assert names(page)[:3] == ["ada", "bao", "esi"]


def test_the_heat_map_filters_by_name_and_by_mistake(visit, sample):
    page = visit(sample / "report.html")
    page.get_by_label("Filter").fill("GRE")
    assert names(page) == ["greta"]
    page.locator("summary", has_text="dynamic-scope").click()
    page.get_by_role("button", name="Show who").click()
    assert names(page) == ["carmen"]


def test_the_histogram_counts_every_student(visit, sample):
    bands = visit(sample / "report.html").locator(".histogram b").all_text_contents()
    assert bands == ["2", "", "1", "", "", "", "1", "", "1", "3"]


def test_a_students_failures_are_a_click_away(visit, sample):
    page = visit(sample / "report.html")
    page.get_by_role("button", name="carmen").click()
    expect(page.get_by_role("dialog")).to_contain_text("Likely mistake: dynamic-scope")
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_be_hidden()


@pytest.mark.parametrize("file", ["report.html", "feedback/carmen.html"])
def test_pages_follow_the_colour_scheme_and_fit_a_phone(visit, sample, file):
    backgrounds = set()
    for scheme in ("light", "dark"):
        page = visit(sample / file, color_scheme=scheme, viewport={"width": 380, "height": 700})
        backgrounds.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
        assert page.evaluate("document.documentElement.scrollWidth") <= 380
    assert len(backgrounds) == 2


def test_hostile_names_and_output_stay_text(visit, tmp_path):
    student = on_13(f"print({HOSTILE_TEXT!r})\nraise ValueError({HOSTILE_TEXT!r})")
    grade(*lay_out(tmp_path, {HOSTILE_NAME: student}), tmp_path / "out")
    overview = visit(tmp_path / "out/report.html")
    assert names(overview) == [HOSTILE_NAME]
    overview.locator("#students tbody button").click()
    (feedback,) = (tmp_path / "out/feedback").iterdir()
    for page in (overview, visit(feedback)):
        expect(page.locator(".failure")).to_contain_text(HOSTILE_TEXT)
        assert page.locator("#planted, img").count() == 0


def test_a_feedback_page_shows_hidden_cases_only_with_reveal(tmp_path):
    exercise = "language: let\ncases: [{program: '987654', hidden: true}]"
    arguments = lay_out(tmp_path, {"ann": "run = print"}, exercise)
    for options, is_shown in (([], False), (["--reveal"], True), ([], False)):
        grade(*arguments, tmp_path / "out", *options)
        assert ("987654" in (tmp_path / "out/feedback/ann.html").read_text(encoding="utf-8")) == is_shown


def test_a_class_of_3000_is_drawn_a_part_at_a_time(visit, sample, tmp_path):
    run, results = results_json.read(sample)
    results = list(results)
    many = [msgspec.structs.replace(results[n % 8], id=f"s{n:04}") for n in range(3000)]
    summary = ClassSummary(run)
    for result in many:
        summary.add(result)
    write_overview(tmp_path / "report.html", summary, many)
    page = visit(tmp_path / "report.html")
    expect(page.get_by_role("status")).to_have_text("Showing 100 of 3000.")
    page.get_by_label("Filter").fill("s2994")
    page.locator("#students").get_by_role("button", name="s2994").click()
    expect(page.get_by_role("dialog")).to_contain_text("dynamic-scope")
