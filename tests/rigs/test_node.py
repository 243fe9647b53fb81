from contextlib import ExitStack, closing

import pytest

from blockpost.cache import emulators_folder
from blockpost.rigs.node import NodeError, NodeProcess

ECHO = "process.stdin.pipe(process.stdout);"


@pytest.fixture
def start(tmp_path):
    def start(source):
        script = tmp_path / "a script.mjs"
        script.write_text(source)
        return stack.enter_context(closing(NodeProcess(script)))

    with ExitStack() as stack:
        yield start


def test_messages_go_both_ways(start):
    node = start(ECHO)
    message = {"text": "20 Ω\n", "numbers": [1, None]}
    node.send(message)
    assert node.receive() == message


def test_the_script_is_told_where_the_emulators_are(start):
    node = start("console.log(JSON.stringify(process.argv[2]));")
    assert node.receive() == str(emulators_folder())


def test_a_death_is_reported_with_its_cause(start):
    node = start("throw new Error('boiler' + ' burst');")
    with pytest.raises(NodeError, match="boiler burst"):
        node.receive()
    with pytest.raises(NodeError, match="boiler burst"):
        node.send({})


def test_stray_output_is_quoted(start):
    with pytest.raises(NodeError, match="hello there"):
        start("console.log('hello there');").receive()


def test_much_error_output_blocks_nothing(start):
    node = start("import fs from 'node:fs'; fs.writeSync(2, 'x'.repeat(1e6)); console.log(7);")
    assert node.receive() == 7


def test_closing_ends_the_input_and_may_be_repeated(start):
    node = start(ECHO)
    node.send({})
    node.receive()
    node.close()
    node.close()
    assert node._process.returncode == 0


def test_closing_ends_a_script_that_is_stuck(start):
    node = start("for (;;);")
    node.close()
    assert node._process.returncode not in (None, 0)
