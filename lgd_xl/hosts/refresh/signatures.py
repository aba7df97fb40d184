"""The Excel functions that refresh calculates, and how each takes its arguments.

The engine often reads only the first cell when a range stands where one value is expected, so
refresh has to know which arguments those are. A function not listed here is not calculated.

One letter an argument, with a repeating tail after `*`:
  v  one value: a range is intersected in a plain formula, and mapped over in an array formula
  t  the same, read at 15 significant digits
  r  a range or a list of values
  w  the same, where a whole column can stay whole
  a  an array, calculated as one even in a plain formula
"""

from typing import NamedTuple


class Signature(NamedTuple):
    pattern: str
    gives_array: bool

    def takes(self, position: int) -> str:
        head, _, tail = self.pattern.partition("*")
        if position < len(head):
            return head[position]
        return tail[(position - len(head)) % len(tail)] if tail else "v"


_GIVING_ONE_VALUE = {
    "": """
        ABS ACCRINT ACCRINTM ACOS ACOSH ACOT ACOTH ADDRESS ARABIC ASIN ASINH ATAN ATAN2 ATANH BASE
        BESSELI BESSELJ BESSELK BESSELY BETA.DIST BETA.INV BETADIST BETAINV BIN2DEC BIN2HEX BIN2OCT
        BINOM.DIST BINOM.DIST.RANGE BINOM.INV BINOMDIST BITAND BITLSHIFT BITOR BITRSHIFT BITXOR
        CEILING CEILING.MATH CEILING.PRECISE CHAR CHIDIST CHIINV CHISQ.DIST CHISQ.DIST.RT CHISQ.INV
        CHISQ.INV.RT COMBIN COMBINA CONFIDENCE CONFIDENCE.NORM CONFIDENCE.T CONVERT COS COSH COT
        COTH CRITBINOM CSC CSCH CUMIPMT CUMPRINC DATE DATEDIF DATEVALUE DAY DAYS DAYS360 DB DDB
        DEC2BIN DEC2HEX DEC2OCT DECIMAL DEGREES DELTA DOLLAR DOLLARDE DOLLARFR EDATE EFFECT EOMONTH
        ERF ERF.PRECISE ERFC ERFC.PRECISE ERROR.TYPE EVEN EXP EXPON.DIST EXPONDIST F.DIST F.DIST.RT
        F.INV F.INV.RT FACT FACTDOUBLE FALSE FDIST FINV FISHER FISHERINV FIXED FLOOR FLOOR.MATH
        FLOOR.PRECISE FV GAMMA GAMMA.DIST GAMMA.INV GAMMADIST GAMMAINV GAMMALN GAMMALN.PRECISE
        GAUSS GESTEP HEX2BIN HEX2DEC HEX2OCT HOUR HYPERLINK HYPGEOM.DIST HYPGEOMDIST IPMT
        ISBLANK ISERR ISERROR ISEVEN ISLOGICAL ISNA ISNONTEXT ISNUMBER ISO.CEILING ISODD ISOWEEKNUM
        ISPMT ISTEXT LN LOG LOG10 LOGINV LOGNORM.DIST LOGNORM.INV LOGNORMDIST MINUTE MOD MONTH
        MROUND NA NEGBINOM.DIST NEGBINOMDIST NOMINAL NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV
        NORMDIST NORMINV NORMSDIST NORMSINV NOT NOW NPER NUMBERVALUE OCT2BIN OCT2DEC OCT2HEX ODD
        PDURATION PERMUT PHI PI PMT POISSON POISSON.DIST POWER PPMT PRICE PV QUOTIENT
        RADIANS RAND RANDBETWEEN RATE ROMAN ROUND ROUNDDOWN ROUNDUP RRI SEC SECH SECOND SIGN SIN
        SINH SLN SQRT SQRTPI STANDARDIZE SYD T.DIST T.DIST.2T T.DIST.RT T.INV T.INV.2T TAN TANH
        TBILLEQ TBILLPRICE TBILLYIELD TDIST TEXT TIME TIMEVALUE TINV TODAY TRUE TRUNC UNICHAR VALUE
        WEEKDAY WEEKNUM WEIBULL WEIBULL.DIST YEAR YEARFRAC YIELD
        IF IFS IFERROR IFNA CHOOSE SWITCH INDIRECT""",
    "t": "CLEAN CODE INT LEFT LEN LOWER MID PROPER REPT RIGHT TRIM UNICODE UPPER",
    "tt": "EXACT FIND SEARCH TEXTAFTER TEXTBEFORE",
    "ttt": "SUBSTITUTE",
    "tvvt": "REPLACE",
    "*t": "CONCATENATE",
    "*r": """
        AND AVEDEV AVERAGE AVERAGEA CONCAT COUNT COUNTA DEVSQ GCD GEOMEAN HARMEAN KURT LCM MAX MAXA
        MEDIAN MIN MINA MULTINOMIAL N OR PRODUCT SKEW SKEW.P STDEV STDEV.P STDEV.S STDEVA STDEVP
        STDEVPA SUM SUMSQ T TYPE VAR VAR.P VAR.S VARA VARP VARPA XOR DAVERAGE DCOUNT DCOUNTA DGET
        DMAX DMIN DPRODUCT DSTDEV DSTDEVP DSUM DVAR DVARP""",
    "*a": """
        CHISQ.TEST CHITEST CORREL COVAR COVARIANCE.P COVARIANCE.S F.TEST FTEST INTERCEPT MDETERM
        MODE MODE.SNGL PEARSON RSQ SLOPE STEYX SUMPRODUCT SUMX2MY2 SUMX2PY2 SUMXMY2""",
    "r": """
        LARGE PERCENTILE PERCENTILE.EXC PERCENTILE.INC PERCENTRANK PERCENTRANK.EXC PERCENTRANK.INC
        QUARTILE QUARTILE.EXC QUARTILE.INC SMALL TRIMMEAN Z.TEST ZTEST""",
    "a": "IRR MIRR INDEX ROWS COLUMNS",
    "aa": "T.TEST TTEST XIRR",
    "vaa": "FORECAST FORECAST.LINEAR LOOKUP XNPV XLOOKUP",
    "va": "XMATCH",
    "v*r": "NPV SUBTOTAL",
    "vv*r": "TEXTJOIN",
    "vr": "RANK RANK.AVG RANK.EQ",
    "vvr": "NETWORKDAYS WORKDAY",
    "vvvr": "NETWORKDAYS.INTL WORKDAY.INTL SERIESSUM",
    "vw": "HLOOKUP MATCH VLOOKUP",
    "w": "COUNTBLANK COUNTIF ISREF OFFSET ROW COLUMN",
    "wvw": "AVERAGEIF SUMIF",
    "*wv": "COUNTIFS",
    "w*wv": "AVERAGEIFS MAXIFS MINIFS SUMIFS",
    "vvar": "AGGREGATE",
}
_GIVING_AN_ARRAY = {
    "*a": """
        CHOOSECOLS CHOOSEROWS DROP FILTER FREQUENCY GROWTH HSTACK LINEST LOGEST MINVERSE
        MMULT MODE.MULT RANDARRAY SEQUENCE SORT SORTBY TAKE TEXTSPLIT TOCOL TOROW TRANSPOSE
        TREND UNIQUE VSTACK""",
}

SIGNATURES = {
    name: Signature(pattern, gives_array)
    for groups, gives_array in ((_GIVING_ONE_VALUE, False), (_GIVING_AN_ARRAY, True))
    for pattern, names in groups.items()
    for name in names.split()
}

# These read an error as an answer, so they could hide a failure of the engine.
CATCH_ERRORS = {"IFERROR", "ISERR", "ISERROR", "ISNUMBER", "ISTEXT", "ERROR.TYPE"}
# These take any number of ranges, so `Jan:Dec!A1` and `(A1,C1)` can be given one by one.
TAKE_LISTS = {
    *("SUM", "SUMSQ", "PRODUCT", "AVERAGE", "AVERAGEA", "COUNT", "COUNTA", "MEDIAN", "AND", "OR"),
    *("MAX", "MAXA", "MIN", "MINA", "STDEV", "STDEV.S", "STDEV.P", "STDEVP", "VAR", "VAR.S"),
    *("VAR.P", "VARP"),
}
CONDITIONAL_TOTALS = {"SUMIF", "SUMIFS", "AVERAGEIF", "AVERAGEIFS", "MAXIFS", "MINIFS"}
# The engine pairs their two ranges wrongly once one of them has a gap.
NEED_NUMBERS = {"SUMX2MY2", "SUMX2PY2", "TTEST", "T.TEST"}
# What a skipped argument means where the engine would read 0; None if it cannot be written in.
SKIPPED: dict[tuple[str, int], str | None] = {
    **{(name, 2): "TRUE" for name in ("LINEST", "LOGEST")},
    **{(name, 3): "TRUE" for name in ("TREND", "GROWTH")},
    **{(name, 1): None for name in ("LINEST", "LOGEST", "TREND", "GROWTH")},
    **{(name, 2): None for name in ("TREND", "GROWTH")},
    **{(name, 0): "1" for name in ("SEQUENCE", "RANDARRAY")},
    **{("RANDARRAY", position): "1" for position in (1, 3)},
    **{("SUBSTITUTE", position): '""' for position in range(3)},
    ("TAKE", 1): "1048576",
    ("TAKE", 2): "16384",
    ("XLOOKUP", 3): "NA()",
    ("ADDRESS", 2): "1",
    ("ADDRESS", 3): "TRUE",
    **{(name, 1): "1" for name in ("CEILING.MATH", "FLOOR.MATH")},
}
# The engine ignores or misreads their later arguments.
MOST_ARGUMENTS = {"TEXTAFTER": 3, "TEXTBEFORE": 3, "TEXTSPLIT": 2, "INDEX": 3}
