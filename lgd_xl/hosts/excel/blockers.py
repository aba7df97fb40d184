"""Editions and policies known to stop the add-in, as far as the registry shows them."""

import os
from collections.abc import Iterator
from pathlib import Path

from lgd_xl.hosts.excel import windows
from lgd_xl.hosts.findings import Finding

_USER, _MACHINE = r"HKEY_CURRENT_USER\Software", r"HKEY_LOCAL_MACHINE\Software"
# A policy outranks the user's own setting. Every Office since 2016 is version 16.0.
_OFFICE = (
    rf"{_MACHINE}\Policies\Microsoft\Office\16.0",
    rf"{_USER}\Policies\Microsoft\Cloud\Office\16.0",
    rf"{_USER}\Policies\Microsoft\Office\16.0",
    rf"{_USER}\Microsoft\Office\16.0",
)
_DEFENDER = (
    rf"{_MACHINE}\Policies\Microsoft\Windows Defender",
    rf"{_MACHINE}\Microsoft\Windows Defender",
)
_CHILD_PROCESS_RULE = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_BLOCKING = ("1", "6")  # Block, and warn, which blocks until the user overrides it.
_OTHERWISE = "Meanwhile, use the macro-free workbook or lgd-xl refresh."
_SIGN = "Ask IT to sign lgd_xl.xlam as a trusted publisher, again after each lgd-xl install."
_SWITCHES = (
    ("Common", "VbaOff", "VBA is turned off for Office.", "Ask IT to turn it on."),
    (
        r"Excel\Security",
        "DisableAllAddins",
        "All application add-ins are disabled.",
        "Allow them under Trust Center > Add-ins, or ask IT to.",
    ),
    (r"Excel\Security", "RequireAddinSig", "Add-ins must be signed.", _SIGN),
    (r"Common\Security", "RequireAlwaysOnMacroSig", "Startup macros must be signed.", _SIGN),
)
_MACRO_LEVELS = {"3": "only signed macros run", "4": "macros are disabled"}


def blockers() -> list[Finding]:
    found = [*_edition(), *_office_policies(), *_defender()]
    return found or [Finding("ok", "Policies", "No known blocker shows in the registry.")]


def _first(roots: tuple[str, ...], key: str, name: str) -> str:
    values = (windows.registry_value(rf"{root}\{key}", name) for root in roots)
    return next((str(value) for value in values if value is not None), "")


def _edition() -> Iterator[Finding]:
    key = r"Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
    path = _first((_MACHINE, _USER), key, "")
    packages = Path(os.environ.get("LOCALAPPDATA", ""), "Packages")
    from_store = (packages / "Microsoft.Office.Desktop_8wekyb3d8bbwe").is_dir()
    if "windowsapps" in path.lower() or (from_store and not path):
        yield Finding(
            "problem",
            "Excel",
            "It is the Microsoft Store edition, which cannot start Python.",
            f"Install Office with its ordinary installer. {_OTHERWISE}",
        )
    elif not path:
        yield Finding(
            "warning", "Excel", "No desktop Excel is registered.", f"Install it. {_OTHERWISE}"
        )


def _office_policies() -> Iterator[Finding]:
    for key, name, detail, remedy in _SWITCHES:
        if _first(_OFFICE, key, name) == "1":
            yield Finding(
                "problem", "Office policy", f"{detail} ({name})", f"{remedy} {_OTHERWISE}"
            )
    if _first(_OFFICE, r"Excel\Security\Trusted Locations", "AllLocationsDisabled") == "1":
        level = _MACRO_LEVELS.get(_first(_OFFICE, r"Excel\Security", "VBAWarnings"))
        yield Finding(
            "problem" if level else "warning",
            "Office policy",
            f"Trusted locations are off, and {level or 'Excel may ask before it runs the add-in'}.",
            "Ask IT to trust the XLSTART folder" + ("." if level else ", or choose Enable Macros."),
        )


def _defender() -> Iterator[Finding]:
    state = _first(_DEFENDER, r"Windows Defender Exploit Guard\ASR\Rules", _CHILD_PROCESS_RULE)
    # Intune keeps all rules in one value, as rule=state|rule=state.
    managed = _first(_DEFENDER, "Policy Manager", "ASRRules").lower().split("|")
    if state in _BLOCKING or any(f"{_CHILD_PROCESS_RULE}={s}" in managed for s in _BLOCKING):
        yield Finding(
            "problem",
            "Defender",
            "Office may not create child processes, so Excel cannot start an unexcluded Python.",
            f"Ask IT to exclude this python.exe from rule {_CHILD_PROCESS_RULE}. {_OTHERWISE}",
        )
