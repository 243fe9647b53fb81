"""blockpost prove"""

import gc
import sys
import textwrap
from pathlib import Path

from ..layout.model import Layout
from ..layout.reader import find_layout, load_layout
from ..problems import UserError, choose
from ..prove.allowances import ALLOWANCES
from ..prove.counterexample import replays, with_the_way_back, write_scenario
from ..prove.effort import CutOff, Effort
from ..prove.prover import Finding, Prover, Violation, sections_of
from ..prove.section import WAY_BACK, WORKABLE, Property, Section

_WIDTH = 100
_ALWAYS_ASSUMED = (
    "Contacts are read cleanly, one at a time, and a state is stored before it frees anything.",
    "Sections affect each other only through the power and the neighbours on their boards.",
)


def prove_layout(
    name: str, allow: list[str], folder: Path, most_states: float, longest_s: float
) -> int:
    words = [word for each in allow for word in each.replace("_", "-").split(",")]
    allowed = frozenset(choose(word, ALLOWANCES, "allowance") for word in words)
    if folder.exists() and not folder.is_dir():
        raise UserError(f"{folder}: this is not a folder. Give --out another name.")
    layout = load_layout(find_layout(name))
    sections = sections_of(layout, allowed)
    print(f'Searching "{layout.name}", section by section.', flush=True)
    effort = Effort(most_states, longest_s, _show_progress)
    findings, cut_off = _search(sections, effort)
    searched = (
        f"{effort.states:,} states, {effort.transitions:,} transitions, {effort.seconds:.1f} s"
    )
    _print_assumptions(sections, allowed)
    violations = _print_properties(sections, findings)
    for broken, violation in violations.items():
        _report(layout, broken, violation, folder)
    if cut_off:
        print(f"\nINCOMPLETE: the search was cut off {cut_off}, and proves nothing. {searched}.")
    else:
        print(f"\n{'VIOLATED' if violations else 'PROVED, on these assumptions'}: {searched}.")
    return int(bool(cut_off or violations))


def _search(sections: list[Section], effort: Effort) -> tuple[list[Finding], str]:
    """What was found, and why it stopped early if it did."""
    prover = Prover(effort)
    findings = []
    gc.disable()  # a search makes millions of objects and no cycles, so collecting only slows it
    try:
        for section in sections:
            states = effort.states
            findings.append(finding := prover.search(section))
            work = f"{effort.states - states:,} states"
            work = f"the same as {finding.same_as.title}" if finding.same_as else work
            print(f"  {section.title}: {'violated' if finding.violations else 'holds'} ({work})")
            sys.stdout.flush()
    except CutOff as limit:
        return findings, str(limit)
    except (KeyboardInterrupt, MemoryError) as error:
        return findings, "for lack of memory" if isinstance(error, MemoryError) else "by Ctrl-C"
    finally:
        gc.enable()
    return findings, ""


def _show_progress(effort: Effort) -> None:
    progress = f"{effort.states:,} states after {effort.seconds:.0f} s"
    print(f"    ... {progress}, at {effort.doing}", file=sys.stderr, flush=True)


def _print_item(mark: str, text: str) -> None:
    indent = " " * (len(mark) + 3)
    lines = textwrap.wrap(text, _WIDTH - len(indent), break_on_hyphens=False)
    print(f"  {mark} " + f"\n{indent}".join(lines))


def _print_assumptions(sections: list[Section], allowed: frozenset[str]) -> None:
    print("\nSearched: every order of handles and keys, lawful or not, of trains and timers,")
    print("restarts, damaged records, cut lines, lost pulses and surges.")
    if allowed:
        print(f"Also allowed: {', '.join(sorted(allowed))}.")
    print("\nAssumptions:")
    own = [text for section in sections for text in section.assumptions]
    for text in dict.fromkeys([*_ALWAYS_ASSUMED, *own]):
        _print_item("-", text)
    ruled_out = {move.needs for section in sections for move in section.all_moves} - allowed
    names = [name for name in ALLOWANCES if name in ruled_out]
    if names:
        print("\nAssumptions that --allow lifts:")
    for name in names:
        _print_item(name.ljust(max(map(len, names)) + 1), ALLOWANCES[name])


def _print_properties(
    sections: list[Section], findings: list[Finding]
) -> dict[Property, Violation]:
    """Returns the shortest violation of each."""
    print("\nProperties:")
    sound = [finding.section for finding in findings if not finding.violations]
    violations = {}
    own = [each for section in sections for each in section.properties]
    for each in dict.fromkeys([*own, WORKABLE, WAY_BACK]):
        found = [finding.violations[each] for finding in findings if each in finding.violations]
        concerned = [s for s in sections if each in s.properties or each not in own]
        verdict = "holds" if all(section in sound for section in concerned) else "undecided"
        if found:
            verdict = "VIOLATED"
            violations[each] = min(found, key=lambda violation: len(violation.steps))
        _print_item(f"{verdict:<9}", each.statement)
    return violations


def _report(layout: Layout, broken: Property, violation: Violation, folder: Path) -> None:
    if broken == WAY_BACK:
        violation = with_the_way_back(layout, violation, folder)
    print(f"\nIn {violation.section.title}, this does not hold: {broken.statement}")
    for step in violation.steps:
        print(f"    {step}")
    if not violation.expectation:
        why = "No order of steps lets one in" if broken == WORKABLE else "No port shows this"
        print(f"{why}, so there is no scenario for it.")
        return
    print(f"    {violation.expectation}")
    path = write_scenario(layout, broken, violation, folder)
    if replays(path):
        print(f"The last step fails on the sim rig too. Replay it with: blockpost run {path}")
    else:
        print(f"These steps are in {path}, but on the sim rig they do not end that way.")
        print("They may depend on an instant that a scenario's timing misses.")
