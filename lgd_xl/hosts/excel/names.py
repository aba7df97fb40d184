"""Argument names as VBA accepts them."""

from lgd_xl.functions import Function

# The reserved identifiers of the VBA language specification (MS-VBAL, section 3.3.5.2).
_RESERVED = """
abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur cdate
cdbl cdec cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date
debug decimal declare defbool defbyte defcur defdate defdbl defdec defint deflng deflnglng
deflngptr defobj defsng defstr defvar dim do doevents double each else elseif empty end endif enum
eqv erase event exit false fix for friend function get global gosub goto if imp implements in input
inputb int integer is lbound len lenb let like lineinput local lock long longlong longptr loop lset
me mod new next not nothing null on open option optional or paramarray preserve print private pset
public put raiseevent redim rem resume return rset scale seek select set sgn shared single spc
static stop string sub tab then to true type typeof ubound unlock until variant vb_base vb_control
vb_creatable vb_customizable vb_description vb_exposed vb_ext_key vb_globalnamespace vb_helpid
vb_invoke_func vb_invoke_property vb_invoke_propertyput vb_invoke_propertyputref vb_memberflags
vb_name vb_predeclaredid vb_procdata vb_templatederived vb_usermemid vb_vardescription vb_varhelpid
vb_varmemberflags vb_varprocdata vb_varusermemid wend while with withevents write xor
"""
# What the body of a wrapper, ours or xlwings', refers to; xlwings also claims `caller`.
_IN_WRAPPERS = "activeworkbook application caller err lgdcall thisworkbook xlpy"
TAKEN = frozenset(f"{_RESERVED} {_IN_WRAPPERS}".split())


def parameter_names(function: Function) -> list[str]:
    """A name that VBA has taken gets an underscore: `date` is shown as `date_`."""
    taken = TAKEN | {function.name.lower()}
    return [a.name + "_" * (a.name.lower() in taken) for a in function.arguments]
