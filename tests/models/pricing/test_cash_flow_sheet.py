"""One loan against a cash-flow sheet of ordinary formulas, which LibreOffice calculates."""

import shutil
import subprocess

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from lgd_xl import lifetime_ecl, loan_price

LOAN = {"amount": 3e7, "months": 222, "ltv": 0.85, "pd": 0.012, "prepayment": 0.06}
BANK = {
    "funding": 0.05,
    "hurdle": 0.14,
    "operating_cost": 0.006,
    "fee": 0.01,
    "capital_ratio": 0.12,
}
PLACE = {"drift": 0.01, "kappa": 0.15, "index_vol": 0.07, "idio_vol": 0.1}
CALIBRATION = [["region", "settlement", *PLACE], ["Synthetic", "all", *PLACE.values()]]


def put(mu, sigma):
    cover = f"(LN(0.7*EXP(-0.1*3)/(in_ltv*D#/in_amount))+{mu})"
    d = f"{cover}/{sigma}"
    return f"NORMSDIST(-{d})-EXP({cover}+{sigma}^2/2)*NORMSDIST(-{d}-{sigma})"


def market(years):
    return f"in_index_vol^2*(1-EXP(-2*in_kappa*({years})))/(2*in_kappa)"


YEAR = {
    "A": "ROW()",
    "B": "COUNTIF(Months!A:A,A#)/12",  # Length
    "C": "A#-1+B#/2",  # Time of default
    "D": "AVERAGEIF(Months!A:A,A#,Months!B:B)",  # Exposure
    "E": "(1-in_pd)^(A#-1)*(1-in_prepayment)^C#",  # At risk
    "F": "E#*(1-(1-in_pd)^B#)",  # Defaults
    "G": f"SQRT({market('C#+3')}+in_idio_vol^2*(C#+3))",
    "H": f"F#*D#*({put('in_drift*(C#+3)', 'G#')})",  # Loss
    "I": market("B#/2+3"),
    "J": put("in_drift*(C#+3)-NORMSINV(0.999)*SQRT(I#)", "SQRT(G#^2-I#)"),  # Downturn LGD
    "K": "12.5*MAX(J#,0.05)*(NORMSDIST((NORMSINV(in_pd)+SQRT(0.15)*NORMSINV(0.999))/SQRT(0.85))"
    "-in_pd)",
    "L": "(E#-F#/2)*D#*B#",  # Performing balance
    "M": "L#*K#*in_capital_ratio",
    "N": "(E#-F#/2)*SUMIF(Months!A:A,A#,Months!C:C)-in_funding*(L#-M#)-in_operating_cost*L#-H#",
    "O": "(1+in_hurdle)^-C#",
    "P": "H#/(1+in_rate/12)^(12*C#)",
}
PROFIT, CAPITAL = "(SUMPRODUCT(N1:N19,O1:O19)+in_fee*in_amount)", "SUMPRODUCT(M1:M19,O1:O19)"
TOTALS = [f"={PROFIT}-in_hurdle*{CAPITAL}", f"={PROFIT}/{CAPITAL}", "=P1", "=SUM(P1:P19)"]


def write_sheet(path, rate):
    book = openpyxl.Workbook()
    years, months, given = book.active, book.create_sheet("Months"), book.create_sheet("Inputs")
    for row, (name, value) in enumerate((LOAN | BANK | PLACE | {"rate": rate}).items(), 1):
        given.append([name, value])
        book.defined_names.add(DefinedName(f"in_{name}", attr_text=f"Inputs!$B${row}"))
    for n in range(1, LOAN["months"] + 1):
        opening = f"=B{n - 1}+C{n - 1}+PMT(in_rate/12,in_months,in_amount)"
        months.append(
            ["=ROUNDUP(ROW()/12,0)", opening if n > 1 else "=in_amount", f"=B{n}*in_rate/12"]
        )
    for n in range(1, 20):
        years.append({letter: "=" + text.replace("#", str(n)) for letter, text in YEAR.items()})
    years.append(TOTALS)
    book.save(path)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_the_sheet_agrees_at_an_offer_and_at_the_break_even_rate(tmp_path):
    loan = LOAN | {"region": "Synthetic", "calibration": CALIBRATION, "rate": 0.075}
    price, ecl = loan_price(**loan, **BANK), lifetime_ecl(**loan)
    paths = [tmp_path / "offer.xlsx", tmp_path / "even.xlsx"]
    write_sheet(paths[0], loan["rate"])
    write_sheet(paths[1], price.break_even_rate)
    office = [shutil.which("soffice"), f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"]
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out", *paths]
    subprocess.run([*office, *convert], check=True, capture_output=True, timeout=120)

    offer, even = (
        [cell.value for cell in openpyxl.load_workbook(path, data_only=True).active[20][:4]]
        for path in (tmp_path / "out" / path.name for path in paths)
    )
    assert offer == pytest.approx(
        [price.npv, price.raroc, ecl.ecl_12m, ecl.ecl_lifetime], rel=1e-10
    )
    assert even[0] == pytest.approx(0, abs=1e-12 * LOAN["amount"])
    assert even[1] == pytest.approx(BANK["hurdle"], abs=1e-11)
