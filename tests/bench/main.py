"""Runs sections of the benchmark, then rewrites the page from the results so far."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from harness import ROOT
from inputs import Inputs
from measure import Bench, Results
from page import rewrite_page
from sections import GROUPS, SECTIONS


def parse_arguments():
    listing = "\n".join(f"  {name:15} {run.__doc__}" for name, run in SECTIONS.items())
    listing += "".join(f"\n  {name:15} all of {', '.join(parts)}" for name, parts in GROUPS.items())
    parser = argparse.ArgumentParser(
        prog="tests/bench/run", description=__doc__, epilog=f"sections:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="default: all")
    parser.add_argument("--only", metavar="PATTERN", default="*",
                        help="only the rows whose name matches, such as 'helsinki/*'")
    parser.add_argument("--former", type=Path, metavar="PROGRAM",
                        help="an earlier build of `stationlayout`, for the section `former`")
    parser.add_argument("--work", type=Path, default=ROOT / "out" / "bench",
                        help="keeps prepared inputs, verdicts and results (default: out/bench)")
    parser.add_argument("--page", type=Path, default=ROOT / "docs" / "benchmarks.md",
                        help="the page to rewrite (default: docs/benchmarks.md)")
    parser.add_argument("--page-only", action="store_true", help="measure nothing")
    arguments = parser.parse_args()
    if arguments.former and not os.access(arguments.former, os.X_OK):
        parser.error(f"{arguments.former} is no program")
    if "former" in arguments.sections and not arguments.former:
        parser.error("the section former needs --former PROGRAM")
    arguments.sections = [part for name in arguments.sections for part in GROUPS.get(name, [name])]
    for name in arguments.sections:
        if name not in SECTIONS:
            parser.error(f"there is no section {name}; choose from {', '.join(SECTIONS | GROUPS)}")
    return arguments


def main():
    arguments = parse_arguments()
    work = arguments.work.resolve()
    work.mkdir(parents=True, exist_ok=True)
    inputs = Inputs(Path(os.environ["STATIONLAYOUT_DATA"]).resolve(), work / "inputs")
    results = Results(work / "results.json")
    failures = []
    if not arguments.page_only:
        with tempfile.TemporaryDirectory(dir=work) as scratch:
            bench = Bench(inputs, results, work / "verdicts", Path(scratch), arguments.only,
                          arguments.former and arguments.former.resolve())
            for name in arguments.sections or SECTIONS:
                bench.run_section(name, SECTIONS[name])
            failures = bench.failures
    rewrite_page(arguments.page, results.sections, inputs)
    print(f"Wrote {arguments.page}")
    return f"Failed: {', '.join(failures)}" if failures else 0


if __name__ == "__main__":
    sys.exit(main())
