"""Shows every output as a JMRI sensor."""

import logging
from functools import partial

from blockpost_firmware.instruments.base import FAULT
from blockpost_firmware.instruments.declare import OFF_ON, STROKE, word

from ..layout.bridge import ONLINE, JmriPlan, Sensor, output_sensors
from ..world.timeline import Signal
from ..world.world import World
from .exchange import Exchange

log = logging.getLogger(__name__)


def show_outputs(world: World, plan: JmriPlan, exchange: Exchange) -> None:
    def show(sensor: Sensor, signal: Signal) -> None:
        payload = plan.active if signal.value == word(sensor.value) else plan.inactive
        exchange.show(plan.output_topic(sensor.name), payload)

    sensors = list(output_sensors(world.layout))
    # If there are too few wills, a value at rest can best do without one.
    guarded = sorted(filter(_needs_will, sensors), key=lambda s: s.value == s.port.rest)
    for sensor in guarded[: plan.last_wills]:
        exchange.leave_will(plan.output_topic(sensor.name), plan.inactive)
    for sensor in guarded[plan.last_wills :]:
        exchange.leave_on_closing(plan.output_topic(sensor.name), plan.inactive)
    if len(guarded) > plan.last_wills:
        log.warning(
            "%d sensors have no last will: raise last_wills, or have JMRI heed the sensor %s",
            len(guarded) - plan.last_wills,
            plan.names[ONLINE],
        )
    for sensor in sensors:
        signal = world.timeline.signals[sensor.path]
        signal.watchers.append(partial(show, sensor, signal))
        show(sensor, signal)
    exchange.show(plan.output_topic(ONLINE), plan.active)


def _needs_will(sensor: Sensor) -> bool:
    """Any indication but the safe one. Bells, inner relays and circuits indicate nothing."""
    port = sensor.port
    if port.values == OFF_ON and (port.optional or port.essential):
        return False
    return sensor.value != port.safe and port.kind != STROKE and port.name != FAULT.name
