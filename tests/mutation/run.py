"""Mutation tests of the instruments and the output gate: python -m mutation.run [MODULE...]

Each mutant is imported into this process in place of its module, and meets the tests in
tests/instruments/. It fails if one survives that survivors.toml does not explain.
"""

import importlib.machinery
import signal
import sys
import time
import tomllib
from functools import cache
from pathlib import Path

from instruments import test_declarations, test_gate, test_rules
from mutation.mutants import mutants_of

PACKAGE = Path(__file__).resolve().parents[2] / "firmware" / "blockpost_firmware"
TARGETS = [*sorted((PACKAGE / "instruments").glob("*.py")), PACKAGE / "pins" / "gate.py"]
SURVIVORS = Path(__file__).with_name("survivors.toml")
_LONGEST_CPU_S = 5


class Firmware:
    """Imports the firmware from compiled code, of which one module's may be a mutant's."""

    def __init__(self):
        self.replaced = {}

    def find_spec(self, name, path, target=None):
        if name.partition(".")[0] != PACKAGE.name:
            return None
        stem = PACKAGE.parent.joinpath(*name.split("."))
        spec = importlib.machinery.ModuleSpec(name, self, is_package=stem.is_dir())
        spec.loader_state = stem / "__init__.py" if stem.is_dir() else stem.with_suffix(".py")
        return spec

    def create_module(self, spec):
        return None

    def exec_module(self, module):
        path = module.__spec__.loader_state
        exec(self.replaced.get(path) or _compiled(path), vars(module))

    def passes(self, tests, replaced):
        """A test that fails moves to the front, as it is likely to catch the next mutant too."""
        self.replaced = replaced
        for name in [name for name in sys.modules if name.partition(".")[0] == PACKAGE.name]:
            del sys.modules[name]
        signal.setitimer(signal.ITIMER_VIRTUAL, _LONGEST_CPU_S)
        for place, test in enumerate(tests):
            try:
                test()
            except Exception:
                tests.insert(0, tests.pop(place))
                return False
        return True


@cache
def _compiled(path):
    return compile(path.read_bytes(), str(path), "exec")


def _hung(*_):
    raise TimeoutError


def tests_for(path):
    module = test_gate if path.stem == "gate" else test_declarations
    tests = [test for name, test in vars(module).items() if name.startswith("test_")]
    return tests if module is test_gate else tests + [case.check for case in test_rules.CASES]


def main(names):
    targets = [path for path in TARGETS if not names or path.stem in names]
    if unknown := set(names) - {path.stem for path in targets}:
        sys.exit(f"no such module: {', '.join(sorted(unknown))}")
    groups = tomllib.loads(SURVIVORS.read_text(encoding="utf-8"))["equivalent"]
    explained = {name for group in groups for name in group["mutants"] if group["because"]}
    firmware = Firmware()
    sys.meta_path.insert(0, firmware)
    signal.signal(signal.SIGVTALRM, _hung)
    total, survivors = 0, []
    for path in targets:
        tests = tests_for(path)
        if not firmware.passes(tests, {}):
            sys.exit("the tests fail with no mutant: run pytest tests/instruments")
        for mutant in mutants_of(path):
            total += 1
            if firmware.passes(tests, {path: mutant.code}):
                survivors.append(mutant.name)
                if mutant.name not in explained:
                    print(f"SURVIVED line {mutant.line}: {mutant.name}", flush=True)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    stems = tuple(f"{path.stem}{mark}" for path in targets for mark in ".:")
    stale = sorted(name for name in explained - set(survivors) if name.startswith(stems))
    for name in stale:
        print(f"LISTED, but killed or gone: {name}")
    unexplained = [name for name in survivors if name not in explained]
    print(
        f"{total} mutants: {total - len(survivors)} killed, "
        f"{len(survivors) - len(unexplained)} change nothing, {len(unexplained)} unexplained "
        f"({time.process_time():.0f} CPU s)"
    )
    return int(bool(unexplained or stale))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
