"""The cell contract inside a LAMBDA: blanks, text, ranges of values and names."""

from collections.abc import Iterable

from lgd_xl.functions.declaration import Argument, Function
from lgd_xl.hosts.lambdas.classic import outside
from lgd_xl.hosts.lambdas.notation import each, let, literal, row
from lgd_xl.models.names import name_key
from lgd_xl.models.ranges import Range

_ACCENTED, _PLAIN = "áéíóöőúüű -–_.\u00a0", "aeiooouuu"
# Marks a blank whose default is not a constant. It is outside every range that uses it.
LEFT_OUT = 999.0


def parameter(argument: Argument) -> str:
    """Excel takes r and c for R1C1 references."""
    return {"r": "rate", "c": "c_value"}.get(argument.name, argument.name)


def checked(cells: str, limits: Range | None, blank: str = "#N/A") -> str:
    """Each cell as a number in range, or an error. TRIM passes on an error that it is given."""
    number = f"IF({outside('item', limits)},#NUM!,item)" if limits else "item"
    other = f'IF(TRIM(item)="",{blank},#VALUE!)'
    return each(f"IF(ISNUMBER(item),{number},{other})", item=_keeping_blanks(cells))


def _keeping_blanks(cells: str) -> str:
    """An empty cell would turn into 0 on its way into an array."""
    return f'IF({cells}="","",{cells})'


def numbers(argument: Argument, default: float = LEFT_OUT) -> str:
    name = parameter(argument)
    if argument.required:
        return checked(name, argument.range)
    blank = literal(default if argument.default is None else argument.default)
    return f"IF(ISOMITTED({name}),{blank},{checked(name, argument.range, blank)})"


def read_numbers(function: Function, *names: str) -> dict[str, str]:
    """Variables such as `ltv_in`, which hold the arguments once they are checked."""
    by_name = {argument.name: argument for argument in function.arguments}
    return {f"{name}_in": numbers(by_name[name]) for name in names}


def total(value: str, cells: str) -> str:
    return f"SUM({each(value, item=cells)})"


def size(cells: str) -> str:
    return total("1", cells)


def zeros(arrays: Iterable[str]) -> str:
    """Zeros in the shape of the result, with errors where sizes do not fit."""
    return "+".join(f"0*IFERROR({array},0)" for array in arrays)


def key_of(text: str) -> str:
    """As `name_key`, for Hungarian letters and the usual separators."""
    swap = f'SUBSTITUTE(so_far,MID("{_ACCENTED}",place_no,1),MID("{_PLAIN}",place_no,1))'
    return f'REDUCE(LOWER({text}&""),SEQUENCE({len(_ACCENTED)}),LAMBDA(so_far,place_no,{swap}))'


def codes(cells: str, spellings: dict[str, int], suffixes: Iterable[str] = ()) -> str:
    """Each name's code, 0 for a blank, or #N/A. XMATCH, unlike MATCH, reads no wildcards."""
    by_key = {name_key(spelling): code for spelling, code in spellings.items()}
    bare = 'folded&"|"'
    for suffix in (*suffixes, ""):
        bare = f'SUBSTITUTE({bare},"{suffix}|","")'
    found = let(
        f"INDEX({row(by_key.values())},1,XMATCH({bare},{row(by_key)}))", folded=key_of("item")
    )
    return each(f'IF(TRIM(item)="",0,{found})', item=_keeping_blanks(cells))


def field_codes(function: Function) -> str:
    names = {field.name: code for code, field in enumerate(function.fields, 1)}
    return f"IF(ISOMITTED(field),0,{codes('field', names)})"


def all_blank(read_codes: str) -> str:
    return f"{total('IF(ISERROR(item),1,item)', read_codes)}=0"
