"""The ``cdmportal`` command. It loads Django only for the commands that need it."""

import argparse
import io
import json
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

from cdmportal.start_up import quick_start
from methodologies.core.errors import Refusal
from methodologies.core.version import ENGINE, __version__

# Django parses these commands' arguments: what each is for, and the words that it stands for.
_THROUGH_DJANGO: dict[str, tuple[str, list[str]]] = {
    "backup": ("write the database and the stored files to one archive", ["backup"]),
    "restore": ("fill an empty portal from such an archive", ["restore"]),
    "manage": ("run a management command; `manage help` lists them", []),
}


def _calculate(arguments: argparse.Namespace) -> int:
    with quick_start() if arguments.is_whole_process else nullcontext():
        from cdmportal.summary import summary
        from methodologies.core.notes import ranked
        from readers.folder import open_folder

        folder = open_folder(arguments.folder)
    progress = _show_progress if sys.stderr.isatty() else None
    result = folder.calculate(progress=progress)
    if progress:
        print("\r\033[K", end="", file=sys.stderr)
    for notice in (notice for group in ranked(result.warnings) for notice in group.notices):
        print(f"Warning: {notice.message}", file=sys.stderr)
    if arguments.workbook:
        from calculations.workbook import write

        content = io.BytesIO()
        write(result, content)
        try:
            arguments.workbook.write_bytes(content.getvalue())
        except OSError as error:
            raise Refusal(f"{arguments.workbook} cannot be written: {error.strerror}.") from None
    print(json.dumps(result.as_json(), indent=1) if arguments.json else summary(result))
    return 0


def _show_progress(fraction: float) -> None:
    print(f"\rReading: {fraction:.0%}", end="", file=sys.stderr)


def _verify(arguments: argparse.Namespace) -> int:
    with warnings.catch_warnings(action="ignore"):  # pyHanko imports a deprecated key type
        from cdmportal.verify import verify

    return verify(arguments.package, arguments.root)


def _conform(arguments: argparse.Namespace) -> int:
    with warnings.catch_warnings(action="ignore"):  # as for `verify`
        from cdmportal.conformance import conform

        return conform(arguments.code, arguments.only)


def _serve(arguments: argparse.Namespace) -> int:
    from cdmportal.data_folder import in_production
    from cdmportal.serve import serve

    if in_production():
        raise Refusal(
            "`serve` is for trying the portal out, and CDMPORTAL_PRODUCTION is set. In production, "
            "run the commands of docker-compose.yml."
        )
    return serve(port=arguments.port, demo=arguments.demo)


def _manage(words: Sequence[str]) -> int:
    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cdmportal.settings")
    try:
        settings.INSTALLED_APPS  # noqa: B018
    except ImproperlyConfigured as error:
        raise Refusal(str(error)) from None
    execute_from_command_line(["cdmportal manage", *words])
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="cdmportal")
    parser.add_argument("--version", action="version", version=__version__)
    parser.add_argument(
        "--engine-version", action="version", version=ENGINE, help="show that of the calculations"
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    calculate = commands.add_parser("calculate", help="calculate a project folder")
    calculate.add_argument("folder", type=Path, metavar="FOLDER")
    calculate.add_argument("--json", action="store_true", help="print the result as JSON")
    calculate.add_argument(
        "--workbook", type=Path, metavar="FILE", help="also write an .xlsx with live formulas"
    )
    calculate.set_defaults(run=_calculate)

    verify = commands.add_parser("verify", help="check an audit package and recalculate it")
    verify.add_argument("package", type=Path, metavar="PACKAGE", help="the .zip, or its folder")
    verify.add_argument(
        "--root",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="a root certificate that you trust (PEM or DER); may be given several times",
    )
    verify.set_defaults(run=_verify)

    conform = commands.add_parser("conform", help="try a methodology on its example folders")
    conform.add_argument("code", nargs="?", metavar="CODE", help="default: every methodology")
    conform.add_argument(
        "--only", action="append", default=[], metavar="CHECK", help="may be given several times"
    )
    conform.set_defaults(run=_conform)

    serve = commands.add_parser("serve", help="run the portal and a worker on this machine")
    serve.add_argument("--port", type=int, help="default: 8000, or a free port if that is taken")
    serve.add_argument(
        "--no-demo", dest="demo", action="store_false", help="leave an empty database empty"
    )
    serve.set_defaults(run=_serve)

    for name, (purpose, _) in _THROUGH_DJANGO.items():
        commands.add_parser(name, help=purpose)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if words and words[0] in _THROUGH_DJANGO:
            return _manage([*_THROUGH_DJANGO[words[0]][1], *words[1:]])
        arguments = _parser().parse_args(words, argparse.Namespace(is_whole_process=argv is None))
        return arguments.run(arguments)
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        return 2
