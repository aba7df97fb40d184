"""The model in ordinary formulas, with its steps on a Parameters sheet."""

from xlsxwriter.utility import quote_sheetname

from lgd_xl.hosts.lambdas import classic
from lgd_xl.hosts.lambdas.collateral import published_row
from lgd_xl.models import ranges
from lgd_xl.models.collateral.places import SETTLEMENT_SPELLINGS
from lgd_xl.models.collateral.published import PUBLISHED
from lgd_xl.templates.kit import Book, Column, Sheet, Value, add_table, style
from lgd_xl.templates.regional_lgd import places
from lgd_xl.templates.regional_lgd.edition import ASSUMED, Place, Terms
from lgd_xl.templates.regional_lgd.paper_tables import CREDIT

_LIMITS = {r.name: r for r in (ranges.K, ranges.R, ranges.TD, ranges.TL, ranges.SHOCK)}
_COLUMNS = {"line": "C", "kappa": "G", "index_vol": "H", "mu": "I", "sigma": "J", "proceeds": "K"}
_FIRST_ROW = 6
_FIRST_CHOSEN = _FIRST_ROW + len(PUBLISHED) + 3
_PAIR = "SUMPRODUCT((pair_regions={})*(pair_settlements={})*pair_lines)"
_STEPS = {
    "discount_factor": "IF(ISNUMBER(loan_lgd),EXP(-r_used*(tl_used-td_used)),NA())",
    "cover": "(1-k_used)*loan_discount_factor/loan_ltv",
    "d": "(LN(loan_cover)+loan_mu)/loan_sigma",
    "p_loss": "IF(loan_ltv*(1-k_used)*loan_sigma=0,IF(loan_lgd>0,1,0),NORMSDIST(-loan_d))",
    "loss_given_loss": "IF(loan_p_loss=0,0,loan_lgd/loan_p_loss)",
}


def _within(cell: str, limits: ranges.Range) -> str:
    """A cell's number if it is in range; otherwise #N/A."""
    return f"IF(ISNUMBER({cell}),IF({classic.outside(cell, limits)},NA(),{cell}),NA())"


class Ordinary:
    """Every place has a row of steps, and so has each choice that another sheet makes."""

    calibrated_sheets = "Table 7 derived"

    def __init__(self) -> None:
        self._chosen: list[tuple[Place, Terms]] = []

    def _step(self, name: str, place: Place, terms: Terms = ASSUMED) -> str:
        if place.fixed and terms == ASSUMED:
            row = _FIRST_ROW + published_row(*place.fixed) - 1
        else:
            if (place, terms) not in self._chosen:
                self._chosen.append((place, terms))
            row = _FIRST_CHOSEN + self._chosen.index((place, terms))
        return f"Parameters!${_COLUMNS[name]}${row}"

    def accepted(self, symbol: str, cell: str) -> str:
        return _within(cell, _LIMITS[symbol]) if symbol in _LIMITS else cell

    def parameter(self, place: Place, field: str) -> str:
        return self._step(field, place)

    def sigma_after(self, place: Place, years: str) -> str:
        sigma = classic.sigma_at(self._step("index_vol", place), self._step("kappa", place), years)
        return f"IF(ISNUMBER({_within(years, ranges.TL)}),{sigma},NA())"

    def region_lgd(self, ltv: str, place: Place, terms: Terms = ASSUMED) -> str:
        ltv = f"({ltv})" if "+" in ltv else ltv
        steps = (self._step(name, place, terms) for name in ("proceeds", "sigma"))
        return f"IF(ISNUMBER({_within(ltv, ranges.LTV)}),{classic.lgd(ltv, *steps)},NA())"

    def loan_step(self, field: str) -> str:
        return _STEPS[field]

    def why_assumptions(self) -> str:
        why = 'IF(td_used>tl_used,"The sale (tl) comes before the default (td); both count from '
        why += 'today, so make tl at least td.","OK")'
        for symbol, limits in reversed(_LIMITS.items()):
            span = f"from {limits.low:.0%} to {limits.high:.0%}" if limits.fraction else limits
            complaint = f"On Assumptions, {symbol} must be a number {span}; type it again."
            why = f'IF(ISNUMBER({symbol}_used),{why},"{complaint}")'
        return why

    def why_loan(self, place: Place) -> str:
        return (
            f'IF(NOT(ISNUMBER({self._step("line", place)})),"This region and settlement have no '
            'parameters; pick both from the lists. A region needs city or village.",'
            f'IF(OR(loan_exposure<0,{classic.outside("loan_ltv", ranges.LTV)}),"The loan-to-value '
            f'must be {ranges.LTV}; check the exposure and the value of the home.",'
            'IF(ISNUMBER(loan_lgd),"OK",IF(LEFT(assumptions_status,2)="OK","The LGD could not be '
            'calculated; see Parameters.",IF(LEFT(assumptions_status,4)="Note","At so late a sale, '
            f'sigma passes {ranges.SIGMA.high:g}; use an earlier one.",assumptions_status)))))'
        )

    def add_parameters(self, book: Book) -> None:
        """Call it once every other formula is written."""
        sheet = book.sheet(
            "Parameters",
            "Parameters and steps",
            "What the other sheets calculate from. Nothing here needs editing.",
            [38, 6, *[11] * 8],
        )
        sheet.heading(f"B{_FIRST_ROW - 2}:K{_FIRST_ROW - 2}", "Every place")
        rows: list[list[Value]] = [
            [places.label(*place), line, known.mu, known.sigma, known.trend, known.kappa,
             f"={classic.index_vol('E{row}', 'G{row}')}", *_to_the_sale(ASSUMED)]
            for line, (place, known) in enumerate(PUBLISHED.items(), 1)
        ]  # fmt: skip
        table = add_table(sheet, f"B{_FIRST_ROW - 1}", _columns("Place", style.PUBLISHED), rows)

        sheet.heading(f"B{_FIRST_CHOSEN - 2}:K{_FIRST_CHOSEN - 2}", "Chosen on other sheets")
        copied = [f"=INDEX({table.column(n).local},$C{{row}})" for n in range(2, 7)]
        rows = [
            [_described(place, terms), _line(place), *copied, *_to_the_sale(terms)]
            for place, terms in self._chosen
        ]
        chosen = add_table(sheet, f"B{_FIRST_CHOSEN - 1}", _columns("Used by", {}), rows)
        row = chosen.bottom + 3
        sheet.paragraph(
            f"B{row}:K{row}",
            "Median proceeds P = (1 − k)·exp(mu − r·(tl − td))·(1 + shock), per unit of today's "
            "value. With z = ln(LTV/P)/sigma, expected LGD = Φ(z) − P/LTV·exp(sigma²/2)·"
            "Φ(z − sigma). The index volatility is backed out of Table 7's sigma. Aggregate has no "
            f"index: its kappa is 0 and its trend follows from its mu. {CREDIT}",
        )


def add_pairs(working: Sheet, corner: str) -> None:
    """Every region and settlement that the model accepts, with its line on Parameters."""
    regions = dict.fromkeys(region for region, _ in PUBLISHED)
    kinds = ["", *dict.fromkeys(SETTLEMENT_SPELLINGS.values())]
    rows = [(r, kind, line) for r in regions for kind in kinds if (line := published_row(r, kind))]
    table = add_table(working, corner, [*places.COLUMNS, Column("Line", style.INTEGER)], rows)
    for index, name in enumerate(("pair_regions", "pair_settlements", "pair_lines")):
        working.define(name, table.column(index))


def _columns(first: str, published: style.Style) -> list[Column]:
    three_places = style.number("0.000") | published
    return [
        Column(first),
        Column("Line", style.INTEGER),
        *(Column(f"Table 7 {name}", style.FINE_PERCENT | published) for name in ("mu", "sigma")),
        Column("Trend", three_places),
        Column("kappa", three_places),
        *(Column(name, style.FINE_PERCENT) for name in ("Index vol.", "mu at tl", "sigma at tl")),
        Column("Proceeds P", style.FINE_DECIMAL),
    ]


def _to_the_sale(terms: Terms) -> list[str]:
    tl = terms.tl if terms.tl == ASSUMED.tl else f"({terms.tl})"
    sigma = classic.sigma_at("H{row}", "G{row}", tl)
    net = classic.proceeds("I{row}", terms.k, "r_used", "td_used", tl)
    return [
        f"={classic.mu_at('D{row}', tl)}",
        f"=IF({sigma}>{ranges.SIGMA.high:g},NA(),{sigma})",
        f"=IF(OR(td_used>{tl},{tl}>{ranges.TL.high:g}),NA(),{net}*(1+{terms.shock}))",
    ]


def _line(place: Place) -> str:
    """Unlike MATCH, a comparison reads no wildcards."""
    home = f"{quote_sheetname(place.sheet)}!" if place.row else ""
    found = _PAIR.format(home + place.region, home + place.settlement)
    return f"=IF({found}=0,NA(),{found})"


def _described(place: Place, terms: Terms) -> str:
    changed = [name for name, term in vars(terms).items() if term != getattr(ASSUMED, name)]
    where = f"{place.sheet}, row {place.row}" if place.row else place.sheet
    return f"{where}, with another {' and '.join(changed)}" if changed else where
