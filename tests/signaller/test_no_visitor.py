"""Every box is unattended, so the signallers must get on with each other."""

import pytest

from support import play, world_of


@pytest.mark.parametrize(
    "name", ["tyer", "firth_leake", "cardani", "cardani_single", "webb_thompson", "martin"]
)
def test_trains_keep_running_in_both_directions(name):
    paths = list(world_of(name).layout.instruments())
    options = [f"option {path}.unattended on" for path in paths]
    options += [f"option {path}.quiet_spell 30 s" for path in (paths[0], paths[-1])]
    world = play("\n".join([f"layout {name}", *options, f"expect {paths[0]}.fault off"]))
    happenings = []
    world.timeline.history_watchers.append(happenings.append)
    world.run(6 * 60e6)
    happenings.clear()
    world.run(9 * 60e6)
    for path, instrument in world.layout.instruments().items():
        heard = [h.text.split(": ")[1] for h in happenings if (h.subject, h.kind) == (path, "code")]
        assert instrument.options["working"]["arrival"] in heard, path
    assert not [str(h) for h in happenings if "put it back" in h.text or h.kind == "halted"]
    assert not [h for h in happenings if h.subject.endswith("staffs_out") and int(h.text) > 1]
