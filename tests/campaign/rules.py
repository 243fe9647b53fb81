"""What must hold in the world. The rules see pins, lamps and mechanisms, and no firmware object."""

from collections import Counter
from functools import partial

from blockpost.world.devices import CONFLICT

# A board is blind while it writes to flash, and may have two slow writes to make in a row.
REACTION_US = 1_000_000
_NEXT_TRAIN_US = 2_000_000  # axles closer than this belong to one train
_NEVER = -(1 << 62)


class Violation(Exception):
    pass


def require(holds, otherwise):
    if not holds:
        raise Violation(otherwise)


class Rules:
    """Watches a world, and raises Violation out of `World.run` at the instant that one breaks."""

    def __init__(self, world):
        self.world = world
        self.timeline = world.timeline
        self.trains = Counter()  # by the section that they entered
        self.sections = {}  # by the instrument or post at which they begin
        self.suspended = False  # for the lineman, whose keys override the locks
        self.may_halt = False
        self.timeline.history_watchers.append(self._no_crash)
        for name, device in world.devices.items():
            self.watch(name, partial(self._no_conflict, device.signal))
        for plan in world.layout.instruments().values():
            for wiring in plan.wirings():
                for terminal in wiring.terminals if wiring.max_on_ms else ():
                    _Coil(world, plan, wiring, terminal)
            for rule in _BY_TYPE[plan.type_name]:
                rule(self, plan)

    def watch(self, name, changed):
        self.timeline.signals[name].watchers.append(changed)

    def on(self, name, value, action):
        self.watch(name, lambda: self[name] == value and action())

    def __getitem__(self, name):
        return self.timeline.signals[name].value

    def require(self, holds, otherwise):
        require(holds or self.suspended, otherwise)

    def resume(self):
        """The lineman has cleared the line."""
        self.suspended = False
        for section in self.sections.values():
            section.leave()

    def _no_crash(self, happening):
        if happening.kind == "restart" or (happening.kind == "halted" and not self.may_halt):
            raise Violation(f"a board stopped: {happening}")

    def _no_conflict(self, signal):
        require(signal.value != CONFLICT, f"{signal.name} is fed two ways at once")


class _Coil:
    """In any span of time, it is on for at most max_on and the duty's share of the rest."""

    def __init__(self, world, plan, wiring, terminal):
        self._timeline = world.timeline
        self._board = world.boards[plan.board]
        self._terminal = terminal
        self._name = f"{plan.board}.{terminal.name}"
        self._duty = wiring.duty_percent / 100
        self._max_on_us = wiring.max_on_ms * 1000
        self._credit_us = self._max_on_us  # how much longer it may be on
        self._on = False
        self._since_us = 0
        self._switchings = 0
        self._board.outputs.watch(wiring, self._switched)
        self._timeline.history_watchers.append(self._power_changed)

    def _power_changed(self, happening):
        if happening.kind == "power" and happening.subject == self._board.plan.name:
            self._credit_us = self._max_on_us  # no board remembers how warm its coils are
            self._since_us = happening.time_us

    def _switched(self):
        on = self._board.outputs.is_live(self._terminal)
        if on == self._on:
            return
        elapsed_us = self._timeline.now_us - self._since_us
        gain_us = elapsed_us * self._duty / (1 - self._duty) if on else -elapsed_us
        self._credit_us = min(self._max_on_us, self._credit_us + gain_us)
        self._on, self._since_us = on, self._timeline.now_us
        self._switchings += 1
        if on:
            self._timeline.after(round(self._credit_us) + 1, self._expired, self._switchings)

    def _expired(self, switchings):
        require(switchings != self._switchings, f"{self._name} is on beyond its limit")


class _Battery:
    """What one end has put on its line, read from the pins of the switches."""

    def __init__(self, rules, plan):
        self._timeline = rules.timeline
        self._outputs = rules.world.boards[plan.board].outputs
        self._plan = plan
        self._sending = None
        self._ended_us = {}
        self._outputs.watch(plan.line_pins["line_send"], self._switched)

    def sent_since(self, current, time_us):
        return current == self._sending or self._ended_us.get(current, _NEVER) >= time_us

    def _is_on(self, switch):
        wiring = self._plan.line_pins.get(switch)
        return bool(wiring) and self._outputs.is_live(wiring.terminals[0])

    def _switched(self):
        self._ended_us[self._sending] = self._timeline.now_us
        if not self._is_on("line_send"):
            self._sending = None
        elif self._is_on("line_negative") != self._plan.options["swap_polarity"]:
            self._sending = "negative"
        else:
            self._sending = "reduced" if self._is_on("line_reduced") else "positive"


class Section:
    def __init__(self, rules, plan):
        self._rules = rules
        self._name = plan.path
        self.occupied = False
        self.entered_us = 0
        rules.sections[plan.path] = self

    def enter(self):
        self._rules.require(not self.occupied, f"a second train has passed {self._name}")
        self._rules.trains[self._name] += 1
        self.occupied = True
        self.entered_us = self._rules.timeline.now_us

    def leave(self):
        self.occupied = False

    def known_to_be_occupied(self):
        return self.occupied and self._rules.timeline.now_us >= self.entered_us + REACTION_US


def exit_treadle(plan):
    """The treadle by which a train leaves the section that begins at this instrument."""
    far = plan.far_end
    onward = far.options["onward"]
    return f"{far.board}.{onward}.treadle" if onward else f"{far.path}.arrival_treadle"


def _on_first_axle(rules, treadle, action):
    last_us = _NEVER

    def axle():
        nonlocal last_us
        is_first = rules.timeline.now_us - last_us > _NEXT_TRAIN_US
        last_us = rules.timeline.now_us
        if is_first:
            action()

    rules.on(treadle, "on", axle)


def _needles_show_what_was_sent(rules, plan):
    # A line inside one board has no pins to watch.
    battery = _Battery(rules, plan.far_end) if plan.line_pins else None
    needle = f"{plan.path}.upper_needle"
    shown, moved_us = "line_blocked", 0

    def moved():
        nonlocal shown, moved_us
        value = rules[needle]
        if value == shown or value not in ("line_clear", "line_blocked", "train_on_line"):
            return
        # Train on line is what a needle shows when in doubt, so it needs no current.
        current = {"line_clear": "negative", "line_blocked": "reduced"}.get(value)
        if current and battery:
            sent = battery.sent_since(current, moved_us - REACTION_US)
            rules.require(sent, f"{needle} shows {value}, which {plan.far_box} has not sent")
        shown, moved_us = value, rules.timeline.now_us
        if plan.type_name == "tyer":  # it has no treadle, so a Line clear stands for a train
            rules.trains[plan.path] += value == "line_clear"

    rules.watch(needle, moved)


def _no_signal_clears_into_a_train(rules, plan):
    section = Section(rules, plan)
    _on_first_axle(rules, f"{plan.path}.treadle", section.enter)
    _on_first_axle(rules, exit_treadle(plan), section.leave)
    signal = f"{plan.path}.signal"
    complaint = f"{signal} has cleared into an occupied section"
    rules.on(signal, "clear", lambda: rules.require(not section.known_to_be_occupied(), complaint))


def _each_train_needs_leave(current, rules, plan):
    battery = _Battery(rules, plan.far_end)
    section = rules.sections[plan.path]
    signal = f"{plan.path}.signal"

    def cleared():
        has_leave = section.occupied or battery.sent_since(current, section.entered_us)
        rules.require(has_leave, f"{signal} has cleared without leave from {plan.far_box}")

    rules.on(signal, "clear", cleared)


def _signal_falls_behind_the_train(rules, plan):
    section = rules.sections[plan.path]
    signal = f"{plan.path}.signal"

    def look():
        stays = section.known_to_be_occupied() and rules[signal] == "clear"
        rules.require(not stays, f"{signal} stays clear behind a train")

    rules.on(f"{plan.path}.treadle", "on", lambda: rules.timeline.after(REACTION_US, look))


def _no_trains_meet(rules, plan):
    far = plan.far_end.path

    def cleared():
        opposed = rules[f"{far}.signal"] == "clear" or rules.sections[far].occupied
        rules.require(not opposed, f"{plan.path}.signal has cleared against a train from {far}")

    if plan.options["single_line"]:
        rules.on(f"{plan.path}.signal", "clear", cleared)


def _one_staff_out(rules, plan):
    out = f"{plan.line}.staffs_out"

    def counted():
        require(int(rules[out]) <= 1, f"two staffs of {plan.line} are out")
        rules.trains[plan.line] += rules[out] == "1"

    if plan is rules.world.layout.lines[plan.line].ends[0]:
        rules.watch(out, counted)


def _no_proceed_aspect_into_a_train(rules, plan):
    posts = next(r.posts for r in rules.world.layout.routes.values() if plan in r.posts)
    section = Section(rules, plan)
    aspect = f"{plan.path}.aspect"

    def look():
        shows = section.known_to_be_occupied() and rules[aspect] in ("white", "green")
        rules.require(not shows, f"{aspect} is {rules[aspect]} into an occupied section")

    def entered():
        section.enter()
        rules.timeline.after(REACTION_US, look)

    rules.on(f"{plan.path}.rail_2", "on", entered)
    ahead = posts[posts.index(plan) + 1 :]
    rules.on(f"{ahead[0].path}.rail_1" if ahead else f"{plan.path}.rail_2", "off", section.leave)
    rules.watch(aspect, look)


_BY_TYPE = {
    "tyer": [_needles_show_what_was_sent],
    "firth_leake": [
        _needles_show_what_was_sent,
        _no_signal_clears_into_a_train,
        partial(_each_train_needs_leave, "negative"),
    ],
    "cardani": [
        _no_signal_clears_into_a_train,
        partial(_each_train_needs_leave, "positive"),
        _signal_falls_behind_the_train,
        _no_trains_meet,
    ],
    "webb_thompson": [_one_staff_out],
    "martin": [_one_staff_out],
    "nord_sud": [_no_proceed_aspect_into_a_train],
}
