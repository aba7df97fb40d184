"""Repayment schedules, lifetime expected loss and the price of a loan."""

from dataclasses import replace
from typing import Any

from lgd_xl.functions import arguments as shared
from lgd_xl.functions.arguments import number
from lgd_xl.functions.collateral import calibrated
from lgd_xl.functions.declaration import FIELD, Argument, Example, Field, Function, Kind
from lgd_xl.models import ranges
from lgd_xl.models.capital.downturn import DEFAULT_LEVEL, LEVEL
from lgd_xl.models.pricing import inputs, price
from lgd_xl.models.pricing.book import DEFAULT_SALE_LAG
from lgd_xl.models.pricing.ecl import LifetimeEcl, lifetime_ecl
from lgd_xl.models.pricing.schedule import loan_schedule
from lgd_xl.tables.cells import Grid
from lgd_xl.tables.pd_curve import read_pd_curve

AMOUNT = number(inputs.AMOUNT, "The balance owed today, in any currency.", "money")
RATE = number(
    inputs.RATE, "The loan's annual interest rate, of which a twelfth is charged monthly."
)
MONTHS = number(inputs.MONTHS, "Monthly instalments still to pay: 240 for 20 years.", "months")
KIND = Argument(
    "kind", "annuity (equal instalments), linear (equal principal) or bullet.", Kind.TEXT
).optional("annuity")
_PD = number(ranges.PD, "Each loan's annual probability of default, the same in every year.")
_LIFE = (
    KIND,
    number(inputs.PREPAYMENT, "Share of the loans repaid early, in full, each year.").optional(0.0),
    replace(
        shared.DRIFT,
        help="The National annual log return of collateral; each region keeps its distance from "
        "it. Default: the calibration's own.",
    ).optional(),
    shared.K,
    replace(
        shared.R, help="Annual continuous rate that discounts the sale back to the default, in LGD."
    ),
    number(inputs.SALE_LAG, "Years from a default to the sale.", "years").optional(
        DEFAULT_SALE_LAG
    ),
)

LOAN_SCHEDULE = Function(
    "LOAN_SCHEDULE",
    "One loan's month-by-month repayment table, or the instalment and totals of many loans.",
    (AMOUNT, RATE, MONTHS, KIND, FIELD),
    loan_schedule,
    Example((5_900_000.0, 0.0594, 192.0, None, "instalment"), 47_683.0, "Holló's Table 1", 23.0),
    elementwise=True,
    fields=(
        Field("instalment", "The first month's payment: an annuity's every payment."),
        Field("last_instalment", "The last month's payment, with a bullet's principal."),
        Field("total_interest", "All the interest, not discounted."),
        Field("total_paid", "`amount` plus `total_interest`."),
        Field("average_life", "Mean years until a unit of principal is repaid."),
        Field(
            "table",
            "For one loan, and the default: month, opening_balance, instalment, interest, "
            "principal and closing_balance, under a header row.",
            is_table=True,
        ),
    ),
    default_field="table",
    notes="Payments fall at the end of each month and are not rounded.",
)


def _lifetime_ecl(pd_curve: Grid | None, **others: Any) -> LifetimeEcl:
    return lifetime_ecl(pd_curve=read_pd_curve(pd_curve), **others)


LIFETIME_ECL = Function(
    "LIFETIME_ECL",
    "Twelve-month and lifetime expected credit loss, discounted at the loan's rate. LGD follows "
    "the balance and the collateral year by year, with the region's kappa floored at 0.",
    (
        AMOUNT,
        RATE,
        MONTHS,
        shared.LTV,
        shared.REGION,
        shared.SETTLEMENT,
        _PD.optional(note="Give this or pd_curve."),
        Argument(
            "pd_curve",
            "One curve for all loans: each year's PD given survival to its start, not cumulative. "
            "A row, a column, or a table with the headers year and pd. The last PD continues.",
            Kind.RANGE,
        ).optional(),
        FIELD,
        *_LIFE,
        shared.CALIBRATION,
    ),
    calibrated(_lifetime_ecl),
    Example(
        (100_000.0, 0.06, 240.0, 0.8, "Budapest", None, 0.01, None, "ecl_lifetime"),
        1449.157864,
        "a month-by-month schedule with QuantLib's Black formula",
        1e-5,
    ),
    elementwise=True,
    fields=(
        Field("ecl_12m", "Present value of the loss on defaults in the next twelve months."),
        Field("ecl_lifetime", "Present value of the loss on defaults up to the last instalment."),
        Field("coverage", "`ecl_lifetime` over `amount`."),
        Field("lifetime_pd", "The chance of a default before the loan is repaid or prepaid."),
        Field("average_lgd", "LGD weighted by each year's discounted defaults.", "the PD is 0"),
        Field(
            "table",
            "For one loan, a row a year under a header row: year, months, pd, survival, "
            "marginal_pd, ead, ltv, td, tl, mu, sigma, lgd, expected_loss, discount_factor, ecl.",
            is_table=True,
        ),
    ),
    notes="A range in `pd` is always one PD for each loan, and a range in `pd_curve` is always one "
    "for each year. Defaults fall in mid-year, on the year's mean balance. Within LGD the sale is "
    "discounted at `r`, as in `REGION_LGD`; to use the loan's rate there too, as IFRS 9 does, set "
    "`r` to `12*LN(1+rate/12)`. See [the conventions](methods/pricing.md).",
)

_NO_OFFER = "rate, the offered rate, is left out"
LOAN_PRICE = Function(
    "LOAN_PRICE",
    "A mortgage's break-even rate and its parts; for an offered rate, RAROC and net present value. "
    "Loss and capital follow the loan year by year, with the region's kappa floored at 0.",
    (
        AMOUNT,
        MONTHS,
        _PD,
        number(
            price.FUNDING, "The annual cost of the bank's funding, quoted like the loan's rate."
        ),
        number(price.HURDLE, "The annual return required on capital, before tax."),
        shared.LTV,
        shared.REGION,
        shared.SETTLEMENT,
        RATE.optional(note="The offer to be judged: margin, raroc and npv need it."),
        FIELD,
        *_LIFE,
        number(price.OPERATING_COST, "Annual operating cost, as a share of the balance.").optional(
            0.0
        ),
        number(
            price.FEE, "Upfront fee less upfront costs, as a share of the amount; may be negative."
        ).optional(0.0),
        Argument(
            "approach",
            "Risk weights: irb (with downturn LGD and floors), or the standardised whole loan or "
            "loan splitting.",
            Kind.TEXT,
        ).optional("irb"),
        number(
            price.CAPITAL_RATIO,
            "Capital held over risk-weighted assets. The Basel minimum of 8% has no buffers.",
        ).optional(price.MINIMUM_CAPITAL_RATIO),
        number(LEVEL, "The severity of irb's downturn LGD, as in LGD_DOWNTURN.").optional(
            DEFAULT_LEVEL
        ),
        shared.CALIBRATION,
    ),
    calibrated(price.loan_price),
    Example(
        (100_000.0, 240.0, 0.01, 0.05, 0.12, 0.8, "Budapest", None, 0.06, "break_even_rate"),
        0.0549890334,
        "Brent's method on a month-by-month schedule with QuantLib's Black formula",
    ),
    elementwise=True,
    fields=(
        *(
            Field(name, help, price.NO_RATE)
            for name, help in {
                "break_even_rate": "The rate at which `npv` is 0: the sum of the next five.",
                "funding": "The cost of funding the whole balance.",
                "operating_cost": "The argument of that name.",
                "expected_loss": "Lifetime expected loss, as an annual rate on the balance.",
                "capital_cost": "`hurdle` less `funding` on the capital, as such a rate.",
                "fee_income": "The fee as such a rate: negative, since it lowers the price.",
                "risk_weight": "The first year's risk weight.",
            }.items()
        ),
        Field("margin", "`rate` less `break_even_rate`.", f"{_NO_OFFER}, or {price.NO_RATE}"),
        Field("raroc", "Present value of profit over that of capital, at `rate`.", _NO_OFFER),
        Field("npv", "Present value of profit above the hurdle, at `rate`, in money.", _NO_OFFER),
        Field(
            "table",
            "For one loan, a row a year under a header row, at `rate` or else at the break-even "
            "rate: `LIFETIME_ECL`'s columns up to lgd, then risk_weight, balance, capital, "
            "interest, fee_income, funding, operating_cost, expected_loss, profit, capital_charge, "
            "discount_factor, npv.",
            is_table=True,
        ),
    ),
    notes="Everything is before tax and discounted at `hurdle`. See "
    "[the conventions](methods/pricing.md).",
)

FUNCTIONS = (LOAN_SCHEDULE, LIFETIME_ECL, LOAN_PRICE)
