"""The report of `lgd-xl stress`: values and native charts, so that it opens with no add-in."""

from lgd_xl.tables.stress.chain import StressTest
from lgd_xl.templates.kit import Book
from lgd_xl.templates.stress_report import account, models, results, summary


def stress_report(test: StressTest) -> bytes:
    book = Book("Stress test")
    front = summary.add_sheet(book, test)
    provisions = results.add_provisions(book, test)
    results.add_stages(book, test)
    models.add_groups(book, test)
    rates = models.add_rates(book, test)
    models.add_macro_models(book, test)
    models.add_checks(book, test)
    results.add_matrices(book, test)
    account.add_assumptions(book, test)
    account.add_set_aside(book, test)
    models.add_group_fit(book, test)
    summary.fill(front, test, provisions, rates)
    account.fill_about(book)
    book.move_last(book.about)
    front.sheet.worksheet.activate()
    return book.close()
