"""The bodies of EXPECTED_LGD, REGION_PARAMS, REGION_LGD and LGD_RISK_INDEX."""

from lgd_xl.functions.declaration import Function
from lgd_xl.hosts.lambdas import classic, reading
from lgd_xl.hosts.lambdas.notation import each, let, literal, matrix, row, unless
from lgd_xl.models import ranges
from lgd_xl.models.collateral import places
from lgd_xl.models.collateral.published import PUBLISHED
from lgd_xl.models.collateral.regions import region_params
from lgd_xl.models.errors import InputError

_SALE = ("k", "r", "td", "tl")
_PROCEEDS = f"IF(td_at>tl_at,#NUM!,{classic.proceeds('mu_at', *(f'{n}_at' for n in _SALE))})"
_REGION_SUFFIXES = ("varmegye", "megye", "county", "region", "regio")
_MISFIT = ("ISERROR(SUM(shape))", "#VALUE!")


def published_row(region: str, settlement: str) -> int:
    """The row of `PUBLISHED`, from 1, that the model uses for a place; 0 if it has none."""
    try:
        found = region_params(region, settlement)
    except InputError:
        return 0
    return [region_params(*place) for place in PUBLISHED].index(found) + 1


def _elementwise(result: str, inputs: dict[str, str]) -> str:
    """`result` for each loan, in which `ltv_at` is one element of `ltv_in`, and so on."""
    spread = {name.replace("_in", "_at"): f"{name}+shape" for name in inputs}
    return let(unless(each(result, **spread), _MISFIT), **inputs, shape=reading.zeros(inputs))


def _read_place() -> dict[str, str]:
    def numbered(spellings: dict[str, str]) -> dict[str, int]:
        usual = list(dict.fromkeys(spellings.values()))
        return {spelling: usual.index(name) + 1 for spelling, name in spellings.items()}

    settlements = reading.codes("settlement", numbered(places.SETTLEMENT_SPELLINGS))
    return {
        "region_in": reading.codes("region", numbered(places.REGION_SPELLINGS), _REGION_SUFFIXES),
        "settlement_in": f"IF(ISOMITTED(settlement),0,{settlements})",
    }


def _at_place(result: str) -> str:
    """`result`, with the parameters of one place as `mu_at`, `sigma_at` and so on."""
    regions = dict.fromkeys(places.REGION_SPELLINGS.values())
    settlements = ["", *dict.fromkeys(places.SETTLEMENT_SPELLINGS.values())]
    rows = matrix([published_row(region, kind) for kind in settlements] for region in regions)

    def column(name: str) -> str:
        return f"INDEX({row(getattr(place, name) for place in PUBLISHED.values())},1,line)"

    parameters = let(
        unless(result, (classic.outside("sigma_at", ranges.SIGMA), "#NUM!")),
        kappa_at=column("kappa"),
        trend_at=column("trend"),
        index_vol_at=classic.index_vol(column("sigma"), "kappa_at"),
        mu_at=classic.mu_at(column("mu"), "tl_at"),
        sigma_at=classic.sigma_at("index_vol_at", "kappa_at", "tl_at"),
    )
    return let(
        unless(parameters, ("line=0", "#N/A")),
        line=f"IF(region_at=0,0,INDEX({rows},region_at,settlement_at+1))",
    )


def expected_lgd(function: Function) -> str:
    one = let(classic.lgd("ltv_at", "net", "sigma_at"), net=_PROCEEDS)
    return _elementwise(one, reading.read_numbers(function, "ltv", "mu", "sigma", *_SALE))


def region_lgd(function: Function) -> str:
    one = let(classic.lgd("ltv_at", "net", "sigma_at"), net=f"{_PROCEEDS}*(1+shock_at)")
    inputs = _read_place() | reading.read_numbers(function, "ltv", *_SALE, "shock")
    return _elementwise(_at_place(one), inputs)


def region_parameters(function: Function) -> str:
    names = [field.name for field in function.fields]
    choice = f"CHOOSE(field_at,{','.join(f'{name}_at' for name in names)})"
    one = _at_place(unless(choice, ("field_at=0", "#N/A")))
    inputs = _read_place() | reading.read_numbers(function, "tl")
    usual = row(names.index(name) + 1 for name in function.row_fields)
    # With no field, each input gets a row of the usual fields.
    spread = {
        name.replace("_in", "_at"): f"IF(bare,TOCOL({name}+shape)+0*{usual},{name}+shape)"
        for name in inputs
    }
    spread["field_at"] = f"IF(bare,TOCOL(shape)+{usual},field_in+shape)"
    no_room = ("AND(bare,ROWS(shape)>1,COLUMNS(shape)>1)", "#VALUE!")
    return let(
        unless(each(one, **spread), _MISFIT, no_room),
        **inputs,
        field_in=reading.field_codes(function),
        bare=reading.all_blank("field_in"),
        shape=f"{reading.zeros([*inputs, 'field_in'])}+SEQUENCE(1,1,0)",
    )


def risk_index(function: Function) -> str:
    terms = reading.read_numbers(function, "mu", "sigma", *_SALE)
    aggregate, left_out = PUBLISHED["Aggregate", "all"], literal(reading.LEFT_OUT)
    usual_mu = classic.mu_at(f"({literal(aggregate.mu)})", "tl_at")
    usual_sigma = classic.sigma_at("usual_vol", "usual_kappa", "tl_at")
    # The curve's integral from 0 to `loan`, in closed form.
    tilted = "sigma_at*(far*NORMSDIST(-far)-EXP(-(far^2)/2)/SQRT(2*PI()))"
    spread_out = let(f"net*EXP(sigma_at^2/2)*{tilted}", far="LN(net/loan)/sigma_at+sigma_at")
    certain = "IF(loan>net,net*LN(net/loan),0)"
    integral = f"loan*curve(loan)+IF(loan*net=0,0,IF(sigma_at=0,{certain},{spread_out}))"
    mean = "IF(top-foot>1E-6*top,(integral(top)-integral(foot))/(top-foot),curve((top+foot)/2))"
    band = let(f"MAX(0,MIN(1,{mean}))*share", foot="MIN(one,other)", top="MAX(one,other)")
    lower = "IF(paired,TAKE(bins,bands,1),TAKE(line,bands))"
    upper = "IF(paired,TAKE(bins,bands,-1),TAKE(line,-bands))"
    summed = each(band, one="lows", other="highs", share="shares")
    rising, falling = "MIN(highs-lows)>0", "MAX(highs-lows)<0"
    # One cell too many beside edges would turn them into points.
    has_total = (
        "IF(AND(entries=bands,bands>3,MIN(line)=0),"
        "ABS(SUM(shares)-2*last_share)<=0.02*last_share,FALSE)"
    )
    apart = "IF(AND(paired,bands>1),MAX(ABS(DROP(lows,1)-DROP(highs,-1)))>1E-12,FALSE)"
    index = let(
        unless(
            f"SUM({summed})/SUM(shares)",
            ("SUM(shares)=0", "#NUM!"),
            ("AND(paired,MIN(highs-lows)<0)", "#NUM!"),
            (f"AND(NOT(paired),entries>bands,NOT(OR({rising},{falling})))", "#NUM!"),
            (f"OR({has_total},{apart})", "#VALUE!"),
        ),
        lows=lower,
        highs=upper,
        last_share="SUM(TAKE(shares,-1))",
        **{f"{name}_at": f"SUM({name}_in)" for name in _SALE},
        usual_kappa=literal(aggregate.kappa),
        usual_vol=classic.index_vol(literal(aggregate.sigma), "usual_kappa"),
        mu_at=f"IF(SUM(mu_in)={left_out},{usual_mu},SUM(mu_in))",
        sigma_at=f"IF(SUM(sigma_in)={left_out},{usual_sigma},SUM(sigma_in))",
        net=_PROCEEDS,
        curve=f"LAMBDA(loan,{classic.lgd('loan', 'net', 'sigma_at')})",
        integral=f"LAMBDA(loan,{integral})",
    )
    one_each = "AND(MIN(ROWS(bins),COLUMNS(bins))=1,OR(entries=bands,entries=bands+1))"
    return let(
        unless(
            index,
            ("ISERROR(SUM(line)+SUM(shares))", "SUM(line)+SUM(shares)"),
            (f"{'+'.join(map(reading.size, terms))}>{len(terms)}", "#VALUE!"),
            ("MIN(ROWS(amounts),COLUMNS(amounts))>1", "#VALUE!"),
            (f"NOT(OR(paired,{one_each}))", "#VALUE!"),
        ),
        **terms,
        bins=f"{reading.checked('ltv_bins', ranges.LTV)}+SEQUENCE(1,1,0)",
        amounts=f"{reading.checked('weights', ranges.WEIGHTS)}+SEQUENCE(1,1,0)",
        line="TOCOL(bins)",
        shares="TOCOL(amounts)",
        entries="ROWS(line)",
        bands="ROWS(shares)",
        paired="AND(COLUMNS(bins)=2,ROWS(bins)=bands)",
    )
