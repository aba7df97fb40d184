"""Building the .oxt: the code in `office`, and the catalogue as a type library and as help."""

import json
import sys
import zipfile
from importlib import metadata, resources
from pathlib import Path

from lgd_xl.files import FileRefusedError, replacing
from lgd_xl.functions import CATALOGUE, Function
from lgd_xl.hosts.calc.office import INTERFACE, JOB, SERVICE
from lgd_xl.hosts.findings import InstallError

IDENTIFIER = "org.lgdxl.extension"
SETTINGS = "pythonpath/lgd_xl_office/settings.json"
WORKER_ARGUMENTS = ("-E", "-P", "-m", "lgd_xl.hosts.calc.worker")

_MEDIA_TYPES = {
    "functions.idl": "uno-typelibrary;type=RDB",
    "lgd_xl.components": "uno-components",
    "Jobs.xcu": "configuration-data",
}
_EVENTS = ("OnLoadFinished", "OnSaveDone", "OnSaveAsDone")
_COMPONENTS = f"""<components xmlns="http://openoffice.org/2010/uno-components">
<component loader="com.sun.star.loader.Python" uri="component.py">
<implementation name="{SERVICE}">
<service name="{SERVICE}"/><service name="com.sun.star.sheet.AddIn"/>
</implementation>
<implementation name="{JOB}"><service name="{JOB}"/></implementation>
</component>
</components>"""


def build_extension(folder: Path) -> Path:
    """Write lgd_xl.oxt, pinned to the interpreter that is running, and return its path."""
    target = Path(folder) / "lgd_xl.oxt"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with replacing(target) as draft, zipfile.ZipFile(draft, "w") as archive:
            for name, text in extension_files().items():
                entry = zipfile.ZipInfo(name)
                entry.external_attr = 0o644 << 16
                archive.writestr(entry, text, zipfile.ZIP_DEFLATED)
    except FileRefusedError as error:
        raise InstallError(str(error)) from error
    except OSError as error:
        raise InstallError(
            f"The folder {folder} could not be created ({error.strerror}); choose another."
        ) from error
    return target


def extension_files() -> dict[str, str]:
    sources = resources.files("lgd_xl.hosts.calc.office").iterdir()
    settings = {
        # Not resolved: a virtual environment's interpreter is a link out of the environment.
        "command": [sys.executable, *WORKER_ARGUMENTS],
        "functions": {name: _help(function) for name, function in CATALOGUE.items()},
    }
    return {
        "META-INF/manifest.xml": _manifest(),
        "description.xml": _description(),
        "functions.idl": _type_library(),
        "lgd_xl.components": _COMPONENTS,
        "Jobs.xcu": _jobs(),
        "component.py": "from lgd_xl_office.component import g_ImplementationHelper\n",
        SETTINGS: json.dumps(settings, indent=1),
    } | {
        f"pythonpath/lgd_xl_office/{source.name}": source.read_text("utf-8")
        for source in sorted(sources, key=lambda source: source.name)
        if source.name.endswith(".py")
    }


def _gives_one_text(function: Function) -> bool:
    """Calc cannot compare text that arrives in an array, so such a function returns it bare."""
    return function.name == "LGD_WHY"


def _help(function: Function) -> dict[str, object]:
    return {
        "summary": function.summary,
        "bare": _gives_one_text(function),
        # Calc calls every `any` argument optional, so the help says which are not.
        "arguments": [
            [a.name, f"Required. {a.full_help}" if a.required else a.full_help]
            for a in function.arguments
        ],
    }


def _type_library() -> str:
    methods = []
    for name, function in CATALOGUE.items():
        result = "any" if _gives_one_text(function) else "sequence< sequence< any > >"
        arguments = "".join(f", [in] any a{n}" for n in range(len(function.arguments)))
        methods.append(f"{result} {name}([in] com::sun::star::beans::XPropertySet d{arguments});\n")
    *modules, interface = INTERFACE.split(".")
    return (
        "".join(f"module {module} {{ " for module in modules)
        + f"interface {interface} {{\n{''.join(methods)}}};"
        + " };" * len(modules)
        + "\n"
    )


def _manifest() -> str:
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{path}" '
        f'manifest:media-type="application/vnd.sun.star.{kind}"/>\n'
        for path, kind in _MEDIA_TYPES.items()
    )
    namespace = 'xmlns:manifest="http://openoffice.org/2001/manifest"'
    return f"<manifest:manifest {namespace}>\n{entries}</manifest:manifest>"


def _description() -> str:
    return f"""<description xmlns="http://openoffice.org/extensions/description/2006">
<identifier value="{IDENTIFIER}"/>
<version value="{metadata.version("lgd-xl")}"/>
<display-name><name lang="en">lgd_xl: mortgage credit risk functions</name></display-name>
</description>"""


def _jobs() -> str:
    events = "".join(
        f'<node oor:name="{event}" oor:op="fuse"><node oor:name="JobList">'
        f'<node oor:name="{JOB}" oor:op="replace"/></node></node>\n'
        for event in _EVENTS
    )
    return f"""<oor:component-data xmlns:oor="http://openoffice.org/2001/registry"
 oor:name="Jobs" oor:package="org.openoffice.Office">
<node oor:name="Jobs"><node oor:name="{JOB}" oor:op="replace">
<prop oor:name="Service"><value>{JOB}</value></prop>
</node></node>
<node oor:name="Events">
{events}</node>
</oor:component-data>"""
