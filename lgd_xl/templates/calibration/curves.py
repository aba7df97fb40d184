"""The tables with a row for each place, Tables 6 to 8, and the weights of their aggregate."""

from lgd_xl.templates import kit
from lgd_xl.templates.calibration.data import MAX_PLACES
from lgd_xl.templates.calibration.parameters import parameter
from lgd_xl.templates.kit import Column, style
from lgd_xl.templates.kit.terms import SALE

_PLACES = range(1, MAX_PLACES + 1)
_BLEND = f"blend_mus,blend_sigmas,blend_weights,{SALE}"


def volatility(place: int | str, years: str, idio_vol: str = "idio_vol_used") -> str:
    kappa, index_vol = parameter("kappa", place), parameter("index_vol", place)
    return f"COLLATERAL_VOL({kappa},{index_vol},{years},{idio_vol})"


def lgd(place: int | str, ltv: str) -> str:
    return f"EXPECTED_LGD({ltv},INDEX(place_mus,{place}),INDEX(place_sigmas,{place}),{SALE})"


def weighted_lgd(ltv: str) -> str:
    return f"SUMPRODUCT(blend_weights,EXPECTED_LGD({ltv},blend_mus,blend_sigmas,{SALE}))"


def _shown(formula: str) -> str:
    return f'=IF($B{{row}}="","",IFERROR({formula},"none"))'


def _sheet(book: kit.Book, name: str, title: str, summary: str, count: int) -> kit.Sheet:
    widths = [38, *[max(7, 60 // count)] * count]
    sheet = book.sheet(name, f"{name}: {title}", summary, widths, landscape=False)
    bar = sheet.area("B4").column(0, count + 1).local.replace("$", "")
    kit.add_status(sheet, bar, "=parameters_status")
    return sheet


def add(book: kit.Book) -> None:
    _add_table_6(book)
    _add_table_7(book)
    _add_table_8(book)
    _add_weights(book)


def _add_table_6(book: kit.Book) -> None:
    summary = "The standard deviation of one home's cumulative log return, by years elapsed."
    sheet = _sheet(book, "Table 6", "Volatility", summary, 10)
    columns = [Column("Place"), *(Column(year, style.PERCENT) for year in range(1, 11))]
    rows = [[f"=INDEX(place_names,{n})", *[_shown(volatility(n, "{col}$6"))] * 10] for n in _PLACES]
    sheet.define("table_6_rows", kit.add_table(sheet, "B6", columns, rows, spare_rows=True))


def _add_table_7(book: kit.Book) -> None:
    summary = "The mean and standard deviation of the collateral's log return up to the sale."
    sheet = _sheet(book, "Table 7", "mu and sigma", summary, 3)
    columns = [Column("Place"), *(Column(name, style.FINE_PERCENT) for name in ("mu", "sigma"))]
    rows = []
    for n in _PLACES:
        region, kind = parameter("region", n), f'{parameter("settlement", n)}&""'
        name = f'={region}&IF(OR({kind}="",{kind}="all",{kind}="capital"),"",", "&{kind})'
        mu = f"{parameter('drift', n)}*tl_used"
        rows.append([name, _shown(mu), _shown(volatility(n, "tl_used"))])
    table = kit.add_table(sheet, "B9", columns, rows, spare_rows=True)
    for index, name in enumerate(("names", "mus", "sigmas")):
        sheet.define(f"place_{name}", table.column(index))
    kit.add_table(sheet, "B6", [Column("All places"), *columns[1:]], [])
    sheet.put("E6", "Largest error in LGD", style.HEADER | style.RIGHT)
    sheet.put("B7", "Aggregate: one curve for the weighted mean", style.KEY_RESULT)
    for column, field in zip("CDE", ("mu", "sigma", "max_error"), strict=True):
        formula = f'=IFERROR(LGD_BLEND({_BLEND},"{field}"),"none")'
        sheet.put(f"{column}7", formula, style.KEY_RESULT | style.FINE_PERCENT, f"blend_{field}")


def _add_table_8(book: kit.Book) -> None:
    sheet = _sheet(book, "Table 8", "Expected LGD", "By place and loan-to-value.", 9)
    columns = [
        Column("Place"),
        *(Column(tenths / 10, style.PERCENT, style.WHOLE_PERCENT) for tenths in range(2, 11)),
    ]
    aggregate = _shown(f"EXPECTED_LGD({{col}}$6,blend_mu,blend_sigma,{SALE})")
    rows = [['=IF(place_count>0,"Aggregate","")', *[aggregate] * 9]]
    rows += [[f"=INDEX(place_names,{n})", *[_shown(lgd(n, "{col}$6"))] * 9] for n in _PLACES]
    sheet.define("table_8_rows", kit.add_table(sheet, "B6", columns, rows, spare_rows=True))


def _add_weights(book: kit.Book) -> None:
    sheet = book.sheet(
        "Weights", "Weights of the aggregate",
        "Optional. List places with their transactions or exposure, on any scale; a place that is "
        "not listed counts as 0.", [32, 10, 3, 32, 9, 9, 9, 9], landscape=False,
        takes_input=True,
    )  # fmt: skip
    columns = [Column("Place", style.INPUT), Column("Weight", style.INPUT | style.RIGHT)]
    typed = kit.add_table(sheet, "B6", columns, [(None, None)] * MAX_PLACES)
    sheet.worksheet.data_validation(*typed.column(0).corners, kit.one_of("place_names"))
    sheet.define("weights", typed)
    names, amounts = typed.column(0).local, typed.column(1).local
    below = typed.row(MAX_PLACES).local

    rows = []
    for n in _PLACES:
        # A national series repeats its parts, so by default it counts only where there are none.
        has_parts = f'SUMPRODUCT(--(INDEX(place_rows,0,2)&""={parameter("settlement", n)}&""))>1'
        is_national = f'{parameter("region", n)}&""="National"'
        repeats = f"OR({n}=national_position,AND({is_national},{has_parts}))"
        equal = f"IF(AND(place_count>1,{repeats}),0,1)"
        given = f"SUMPRODUCT(--({names}=E{{row}}),{amounts})"
        own = f"IF({n}>place_count,1,{n})"
        rows.append([
            f"=INDEX(place_names,{n})",
            f'=IF(E{{row}}="",0,IF(COUNTA(weights)=0,{equal},{given}))',
            f"=IF(weight_faults=0,IFERROR(F{{row}}/SUM(F$7:F${6 + MAX_PLACES}),0),0)",
            f"=N(INDEX(place_mus,{own}))",
            f"=N(INDEX(place_sigmas,{own}))",
        ])  # fmt: skip
    columns = [
        Column("Place"),
        Column("Weight", style.number("General;-General;")),
        Column("Share", style.number("0.0%;-0.0%;")),
        Column("mu", style.FINE_PERCENT),
        Column("sigma", style.FINE_PERCENT),
    ]
    table = kit.add_table(sheet, "E6", columns, rows, spare_rows=True)
    for index, name in enumerate(("weights", "mus", "sigmas"), 2):
        sheet.define(f"blend_{name}", table.column(index))
    # LGD_BLEND takes no gaps, so spare rows repeat the first place with no weight, unseen.
    sheet.shade(table, '$E7=""', {"font_color": style.WHITE})

    known = f'({names}<>"")*ISNUMBER(MATCH({names},place_names,0))'
    sound = f"{known}*ISNUMBER({amounts})*({amounts}>=0)"
    faults = f'=IFERROR(SUMPRODUCT(({names}&{amounts}<>"")*(1-{sound})),1)+COUNTA({below})'
    result = kit.Result("Faulty rows", faults, style.INTEGER, name="weight_faults")
    kit.add_results(sheet, "E5:F5", [result])
    cases = [
        ("place_count=0", '"Does not apply: nothing is calibrated."'),
        ("OR(weight_faults>0,SUM(blend_weights)=0)", '"There is no aggregate: each yellow row '
         'needs a place from the list and a weight of 0 or more, and one must be positive."'),
        ("AND(COUNTA(weights)=0,place_count>1)",
         '"Note: the aggregate weighs the places equally; enter yours on Weights."'),
    ]  # fmt: skip
    status = "=" + kit.first_of(cases, '"OK: the aggregate has its weights."')
    kit.add_status(sheet, "B4:I4", status, "weights_status", "Aggregate")
