"""The vectorised search against a month-by-month walk, on seeded synthetic histories."""

from collections import defaultdict

import numpy as np
import pandas as pd
import pytest

from lgd_xl import default_events


def random_history(random):
    rows = []
    for loan in range(30):
        client, start, behind = random.integers(14), random.integers(1, 15), False
        months, balance = random.integers(1, 25), int(random.integers(100, 3000))
        for age in range(months):
            behind ^= random.random() < 0.2
            client = random.integers(14) if random.random() < 0.02 else client
            owing = 0 if random.random() < (0.4 if age > months - 3 else 0.03) else balance - age
            paid = random.choice([0, 0, 9] if behind else [10, 10, 40])
            flags = random.random(3) < [0.01, 0.003, 0.01]
            if random.random() > 0.15 and start + age <= 28:
                rows.append([f"L{loan}", f"C{client}", start + age, owing, 10, paid, *flags])
    columns = ["loan_id", "client_id", "period", "balance", "due", "paid", "death", "fraud"]
    return pd.DataFrame(rows, columns=[*columns, "closed"])


def lives(history):
    """Each loan's rows by month, up to its closing, with the ledger kept as a queue."""
    loans = {}
    for name, group in history.groupby("loan_id"):
        rows, queue, credit, exposure = group.to_dict("records"), [], 0, 0
        loans[name] = {}
        for n, row in enumerate(rows):
            queue.append((row["period"], row["due"]))
            credit += row["paid"]
            while queue and credit >= queue[0][1]:
                credit -= queue.pop(0)[1]
            row["arrears"] = max(sum(due for _, due in queue) - credit, 0)
            row["dpd"] = 30 * (row["period"] - queue[0][0]) if queue else 0
            row["ead"] = exposure = row["balance"] or exposure
            repaid = exposure > 0 and not any(later["balance"] for later in rows[n:])
            row["ends"] = repaid or row.get("closed", False)
            loans[name][row["period"]] = row
            if row["ends"]:
                break
    return loans


def slow_cases(history, minimum_wage, threshold, share, probation, cross_default):
    loans, calendar = lives(history), sorted(set(history.period))
    party = "client_id" if cross_default else "loan_id"
    state, late, lost, stuck, last_bad, running, cases = {}, {}, set(), set(), {}, {}, []
    for month in calendar:
        active = [name for name, rows in loans.items() if min(rows) <= month <= max(rows)]
        owed, own, informed = defaultdict(int), {}, set()
        for name in active:
            state[name] = loans[name].get(month) or state[name]
            owed[state[name]["client_id"]] += state[name]["balance"]
        for name in active:
            row = state[name]
            if month in loans[name]:
                informed.add(row[party])
                rule = min(minimum_wage, share * owed[row["client_id"]], row["due"])
                material = row["arrears"] > (rule if threshold is None else threshold)
                late[name] = material and row["dpd"] > 90
                if row["fraud"] or (material and row["dpd"] > 180):
                    lost.add(name)
            own[name] = late[name] or name in lost or row["death"]
            if own[name] or row[party] in stuck:
                last_bad[row[party]] = month
            if own[name] and month == max(loans[name]) and "closed" in row and not row["ends"]:
                stuck.add(row[party])
        for name in active:
            row = state[name]
            if row[party] not in informed:
                continue
            shared = month - last_bad.get(row[party], -999) <= probation and row["ead"] > 0
            if name not in running and (own[name] or (shared and not row["ends"])):
                causes = {"fraud": row["fraud"], "death": row["death"], "past_due": own[name]}
                trigger = next((cause for cause in causes if causes[cause]), "cross_default")
                running[name] = [name, month, row["ead"], trigger]
            if name in running and (row["ends"] or not (own[name] or shared)):
                cases.append([*running.pop(name), month, "closed" if row["ends"] else "cured"])
    for name, case in running.items():
        later = [month for month in calendar if month > max(loans[name])]
        cases.append(
            [*case, *((later[0], "closed") if later and "closed" not in history else (0, "open"))]
        )
    return sorted(cases)


@pytest.mark.parametrize("seed", range(48))
def test_the_cases_are_those_of_the_slow_twin(seed):
    random = np.random.default_rng(seed)
    history = random_history(random).drop(columns=["closed"] * (seed % 2))
    rules = {
        "minimum_wage": random.choice([5.0, 50.0]),
        "threshold": random.choice([None, None, 0.0, 45.0]),
        "share": random.choice([0.02, 2**-9]),
        "probation": random.choice([0.0, 0.0, 3.0]),
        "cross_default": random.random() < 0.75,
    }
    found = default_events(history.sample(frac=1, random_state=seed), **rules)
    columns = ["loan_id", "default_date", "ead", "trigger", "end_date", "outcome"]
    expected = slow_cases(history, **rules)
    assert expected
    assert sorted(found[columns].fillna(0).values.tolist()) == expected
    assert found.case_id.is_unique
