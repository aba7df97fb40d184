"""The sheets of assumptions, of rows set aside, and of contents."""

from importlib.metadata import version

from lgd_xl.models.risk_groups.flags import Status
from lgd_xl.tables.stress.chain import StressTest
from lgd_xl.templates.kit import Book, Column, style
from lgd_xl.templates.stress_report.page import Page

MOST_ROWS = 20_000
_TEXT = style.TEXT | style.WRAPPED
_OUTCOMES = {
    Status.DEFAULTED: "Used: 90 or more days past due within a year.",
    Status.SURVIVED: "Used: performing throughout the next year.",
    Status.REPAID: "Used: repaid within a year.",
    Status.UNOBSERVED: "Set aside, and listed below: the loan's next year is incomplete.",
    Status.INCOMPLETE_PERIOD: "No outcome yet: the panel lacks the year after this period.",
    Status.IN_DEFAULT: "No outcome: already in default.",
    Status.CLOSED: "No outcome: no exposure.",
}
_METHOD = (
    "A period's default rate looks a year ahead, so year 1 takes today's rate, which the macro "
    "history settles. Scenarios differ in year 1 through house prices and lifetime losses, and in "
    "their stage moves from year 2.",
    "The provision is the twelve-month loss in stage 1, the lifetime loss in stage 2 and the LGD "
    "in stage 3. Stages follow days past due alone. Nothing leaves stage 3, and the balance sheet "
    "is static.",
    "The opening provision is the model's own, with no scenario, and not the one in the accounts. "
    "The first year's charge therefore includes learning which scenario holds.",
)


def add_assumptions(book: Book, test: StressTest) -> None:
    about = "What the run was given, and what it assumed."
    sheet = book.sheet(
        "Assumptions", "Assumptions", about, [46, 64], landscape=False, one_page=False
    )
    page, options, model = Page(sheet), test.options, test.model
    if test.account.warnings:
        page.heading("Warnings")
        page.lines(test.account.warnings, style.CAUTION)
    page.heading("Read or assumed from the files")
    page.lines(test.account.notes, style.BODY)
    page.heading("Method")
    page.lines(_METHOD, style.BODY)
    settings, clustering = model.settings, options.clustering
    signs = {1: " (+)", -1: " (-)", 0: ""}
    fitting = (
        f"{clustering.clusters:g} clusters on {clustering.components:g} components, merged within "
        f"{clustering.merge:.0%}"
    )
    rows = {
        **test.sources,
        "Today": test.today,
        "Years (--years)": test.ecl.stress.path.years,
        "Groups": test.grouping.source,
        **({"Clustering": fitting} if test.grouping.fit else {}),
        "Seed (--seed)": clustering.seed,
        "Macro candidates (--macro-predictors, --signs, --logs)": ", ".join(
            f"{'log ' * each.logged}{each.name}{signs[each.sign]}" for each in settings.variables
        ),
        "Scale of the default rate (--kind)": settings.kind,
        "Longest lag (--lags)": settings.lags,
        "Periods in a change (--step)": settings.step,
        "Significance (--significance)": settings.significance,
        "Largest correlation (--max-correlation)": settings.max_correlation,
        "Periods left out (--exclude)": ", ".join(map(model.clock.text, model.excluded)) or "none",
        "Stage moves since (--start)": test.matrix_start,
        "Slopes (--fit-slopes)": "fitted on the panel" if options.fit_slopes else "published",
        "Share of the price lost in the sale (--k)": options.k,
        "Discount rate of the sale (--r)": options.r,
        "Years from default to sale (--sale-lag)": options.sale_lag,
        "Annual prepayment (--prepayment)": options.prepayment,
        "Years for rates to return after a scenario (--reversion)": options.reversion,
        "Collateral (--calibration)": "your own" if options.calibration else "built in, Hungarian",
        "Version of lgd-xl": version("lgd-xl"),
    }
    page.heading("Settings")
    page.table([Column("Setting"), Column("Value", _TEXT)], rows.items())


def add_set_aside(book: Book, test: StressTest) -> None:
    about = "What became of the panel's rows, and each row that was left out or completed."
    sheet = book.sheet("Set aside", "Rows set aside", about, [26, 12, 34, 80], one_page=False)
    page = Page(sheet)
    page.heading("The panel's rows in the default rates")
    page.table(
        [
            Column("Outcome"),
            Column("Rows", style.AMOUNT),
            Column("Share", style.PERCENT),
            Column("Meaning", style.INDENTED),
        ],
        [
            [status.name.lower(), count, count / sum(test.outcomes), _OUTCOMES[status]]
            for status, count in zip(Status, test.outcomes, strict=True)
        ],
    )
    page.heading("Row by row")
    rows = test.account.rows
    if not rows:
        page.lines(["No row was left out or completed."])
        return
    if len(rows) > MOST_ROWS:
        page.lines([f"The first {MOST_ROWS:,} of {len(rows):,}; --set-aside saves them all."])
    columns = [Column("File"), Column("Row", style.INTEGER)]
    columns += [Column("Loan, or first cells", style.INDENTED), Column("Reason", _TEXT)]
    page.table(columns, rows[:MOST_ROWS])


def fill_about(book: Book) -> None:
    page = Page(book.about)
    page.lines([
        "Written by lgd-xl stress, after Szabó (2022), Credit Risk Modelling of Mortgage "
        "Loans in the Supervisory Stress Test of the Magyar Nemzeti Bank. The file "
        "holds values: it needs no add-in, and changing a cell recalculates nothing."
    ])  # fmt: skip
    contents = [[sheet.name, sheet.summary] for sheet in book.sheets if sheet is not book.about]
    page.table([Column("Sheet"), Column("Contents", _TEXT)], contents)
