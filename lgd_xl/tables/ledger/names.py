"""The columns of the ledgers, and the words in them."""

from lgd_xl.models.names import name_key
from lgd_xl.tables.vocabulary import EAD, LOAN_ID, ColumnName

CASE_ID = ColumnName("case_id", "case, case no, case number, default id, eset, esetazonosító")
DEFAULT_DATE = ColumnName(
    "default_date",
    "date of default, defaulted, default month, default dátum, default dátuma, "
    "nemteljesítés dátuma",
)
END_DATE = ColumnName(
    "end_date",
    "close date, closing date, closure date, closed, closed date, closed on, date closed, end, "
    "resolution date, workout end, lezárás, lezárás dátuma",
)
OUTCOME = ColumnName("outcome", "closing type, resolution, status, kimenet, lezárás módja, státusz")
CURED = ColumnName("cured", "cure, is cured, cure flag, gyógyult")
END_BALANCE = ColumnName(
    "end_balance", "cure balance, balance at cure, balance at end, closing balance, záró egyenleg"
)
RATE = ColumnName(
    "rate", "discount rate, interest rate, contract rate, interest, eir, kamat, kamatláb"
)
DATE = ColumnName(
    "date",
    "value date, payment date, booking date, transaction date, flow date, cash flow date, period, "
    "month, dátum, értéknap, időszak, hónap",
)
RECOVERY = ColumnName(
    "recovery", "recoveries, recovered, recovery amount, payment, paid, megtérülés, befizetés"
)
DIRECT_COST = ColumnName(
    "direct_cost",
    "direct costs, cost, costs, cost amount, expense, expenses, költség, közvetlen költség",
)
AMOUNT = ColumnName("amount", "cash flow, net cash flow, net flow, net, összeg, pénzáram")
TYPE = ColumnName("type", "kind, flow type, cash flow type, transaction type, típus")
INDIRECT_COST = ColumnName(
    "indirect_cost",
    "indirect costs, cost, costs, overhead, amount, költség, közvetett költség, összeg",
)

CASE_COLUMNS = (CASE_ID, LOAN_ID, DEFAULT_DATE, EAD, END_DATE, OUTCOME, CURED, END_BALANCE, RATE)
FLOW_COLUMNS = (CASE_ID, LOAN_ID, DATE, RECOVERY, DIRECT_COST, AMOUNT, TYPE)
INDIRECT_COLUMNS = (DATE, INDIRECT_COST)


def _words(**meanings: str) -> dict[str, str]:
    return {
        name_key(word): meaning
        for meaning, words in meanings.items()
        for word in (meaning, *words.split(","))
    }


OUTCOMES = _words(
    open="not closed, no further rec, in default, default, defaulted, ongoing, nyitott",
    cured="cure, performing, gyógyult, felgyógyult",
    closed="workout end, written off, write off, sold, sale, repaid, paid, paid off, settled, "
    "foreclosed, foreclosure, liquidated, liquidation, repossessed, lezárt, leírt, eladott, "
    "visszafizetett",
)
FLOW_TYPES = _words(
    recovery="recoveries, payment, repayment, sale, collateral sale, proceeds, megtérülés, "
    "befizetés",
    cost="costs, direct cost, direct costs, expense, legal cost, költség, közvetlen költség",
)
