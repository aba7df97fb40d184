"""A synthetic loan tape."""

import random

from lgd_xl.templates.kit import Value
from lgd_xl.templates.published import read_table

LOANS = 120
ID_PREFIX = "SYNTHETIC-"


def synthetic_tape() -> list[list[Value]]:
    places = [
        (row["region"], row["settlement"])
        for row in read_table("vargedo_table8_lgd")
        if row["region"] not in ("National", "Aggregate")
    ]
    places += [place for place in places if place[0] == "Budapest"] * 4
    # Only random() is guaranteed to give the same numbers in every Python.
    draw = random.Random(11).random
    rows: list[list[Value]] = [["loan_id", "region", "settlement", "ltv", "ead", "pd"]]
    for number in range(1, LOANS + 1):
        place = places[int(draw() * len(places))]
        ltv = round(0.15 + 0.47 * (draw() + draw()), 3)
        ead = round(ltv * (60_000 + 180_000 * draw()), -2)
        pd = round(0.003 + 0.04 * ltv * draw(), 4)
        rows.append([f"{ID_PREFIX}{number:03}", *place, ltv, ead, pd])
    return rows
