"""The body of OU_FIT, for one row or column of levels."""

from lgd_xl.functions import call
from lgd_xl.functions.declaration import Function
from lgd_xl.functions.house_prices import SYNTHETIC_INDEX
from lgd_xl.hosts.lambdas import classic, reading
from lgd_xl.hosts.lambdas.notation import each, let, literal, row, unless
from lgd_xl.models.house_prices.ou import MIN_LEVELS, QUARTERLY
from lgd_xl.tables.cells import Grid, as_grid, transposed

_FIELDS = {
    "n": "points",
    "intercept": "centre-growth*(points-1)/2/yearly",
    "trend": "growth",
    "trend_se": "SQRT(SUM(gaps^2)/(points-2)/SUM(times^2))",
    "r2": "1-SUM(gaps^2)/SUM((logs-centre)^2)",
    "beta": "persistence",
    "beta_se": "SQRT(SUM(shocks^2)/(points-2)/SUM(earlier^2))",
    "kappa": "speed",
    "sigma": f"SQRT(SUM(scatter^2)/(points-2)/{classic.variance_time('speed', 'period')})",
    "half_life": "IF(speed>0,LN(2)/speed,#NUM!)",
    "gap": "SUM(TAKE(gaps,-1))",
    "jb": "normality",
    "jb_p": "EXP(-normality/2)",
}
# A total, a year as a header or a slipped decimal mark.
_BREAK = "MAX(moves)>MAX(LN(2),10*MEDIAN(moves))"
# Years or date serials selected in place of the levels.
_CALENDAR = (
    "AND(MIN(levels)>=1900,SUM(ABS(levels-INT(levels)))=0,MAX(rises)-MIN(rises)<=3,"
    "MIN(rises)*MAX(rises)>0)"
)


def ou_fit(function: Function) -> str:
    def heading(levels: Grid) -> list[str]:
        return [str(cell) for cell in as_grid(call(function, [levels]))[0]]

    (title, down), (_, across) = heading(SYNTHETIC_INDEX), heading(transposed(SYNTHETIC_INDEX))
    names = [field.name for field in function.fields]
    series = f"IF(COLUMNS(given)=1,{literal(down)},{literal(across)})"
    cell = f"IF(across=1,INDEX({row([title, *names])},1,down),IF(down=1,{series},result(down-1)))"
    table = f"MAKEARRAY({len(names) + 1},2,LAMBDA(down,across,{cell}))"
    chosen = each("IF(wanted=0,#N/A,result(wanted))", wanted="field_in")
    fit = let(
        unless(
            f"IF({reading.all_blank('field_in')},{table},{chosen})",
            (_CALENDAR, "#VALUE!"),
            (_BREAK, "#NUM!"),
            ("MAX(ABS(gaps))<=1E-12*MAX(1,MAX(ABS(logs)))", "#NUM!"),
            ("persistence<=0", "#NUM!"),
        ),
        period="1/yearly",
        logs="LN(levels)",
        rises="DROP(levels,1)-DROP(levels,-1)",
        moves="ABS(DROP(logs,1)-DROP(logs,-1))",
        centre="SUM(logs)/points",
        times="(SEQUENCE(points)-(points+1)/2)*period",
        growth="SUM(times*(logs-centre))/SUM(times^2)",
        gaps="logs-centre-growth*times",
        earlier="DROP(gaps,-1)",
        persistence="SUM(earlier*DROP(gaps,1))/SUM(earlier^2)",
        shocks="DROP(gaps,1)-persistence*earlier",
        speed="-LN(persistence)*yearly",
        scatter="shocks-SUM(shocks)/(points-1)",
        scores="scatter/SQRT(SUM(scatter^2)/(points-1))",
        normality="(points-1)/6*((SUM(scores^3)/(points-1))^2+(SUM(scores^4)/(points-1)-3)^2/4)",
        field_in=reading.field_codes(function),
        result=f"LAMBDA(which,CHOOSE(which,{','.join(_FIELDS[name] for name in names)}))",
    )
    frequency = next(a for a in function.arguments if a.name == "periods_per_year")
    return let(
        unless(
            fit,
            ("MIN(ROWS(given),COLUMNS(given))>1", "#VALUE!"),
            (f"{reading.size('frequency_in')}>1", "#VALUE!"),
            ("ISERROR(SUM(levels)+yearly)", "SUM(levels)+yearly"),
            (f"OR(points<{MIN_LEVELS},MIN(levels)<=0)", "#NUM!"),
        ),
        given=f"{reading.checked('range', None)}+SEQUENCE(1,1,0)",
        frequency_in=reading.numbers(frequency, QUARTERLY),
        yearly="SUM(frequency_in)",
        levels="TOCOL(given)",
        points="ROWS(levels)",
    )
