from contextlib import closing
from pathlib import Path

from blockpost.rigs import chip
from blockpost.rigs.node import NodeProcess


def test_every_opcode_does_what_it_does_on_rp2040js():
    with closing(NodeProcess(Path(__file__).with_name("compare_cores.mjs"))) as node:
        node.send({"folder": Path(chip.__file__).parent.as_uri()})
        result = node.receive()
    assert result["differences"] == []
    assert result["share"] > 0.5  # a core that declined everything would differ nowhere
