// Joins the drawing of one instrument to its ports. Each method returns the element it was given.

import { spoken } from "./dom.js";
import { onActivate, onHold } from "./gestures.js";

export class Desk {
  /** The inputs that have been given a control. */
  drawn = new Set();

  /** `stage` has the values, the way to give orders, and the bells. */
  constructor(info, stage) {
    this.info = info;
    this.stage = stage;
    this.name = `${info.box} ${spoken(info.name)}`;
  }

  has(port) {
    return port in this.info.inputs || this.info.outputs.includes(port);
  }

  value(port) {
    return this.stage.values.get(this.#path(port));
  }

  watch(port, show) {
    this.stage.values.watch(this.#path(port), show);
  }

  /** Style sheets can then go by `data-value`. */
  follow(port, element) {
    this.watch(port, (value) => (element.dataset.value = value));
    return element;
  }

  /** `angles` has degrees for each value. Any other value leaves it upright. */
  turn(port, angles, element) {
    this.watch(port, (value) => (element.style.transform = `rotate(${angles[value] ?? 0}deg)`));
    return element;
  }

  indicator(port, element) {
    element.setAttribute("role", "img");
    this.watch(port, (value) => {
      element.setAttribute("aria-label", `${this.name}: ${spoken(port)}: ${spoken(value)}`);
    });
    return this.follow(port, element);
  }

  /** On for as long as it is pressed. */
  hold(port, element) {
    const path = this.#path(port);
    if (this.#control(port, "hold", spoken(port), path, element)) {
      const { order } = this.stage;
      onHold(
        element,
        () => order("hold", path),
        () => order("let_go", path),
      );
    }
    return this.follow(port, element);
  }

  /** Stays on until it is pressed again, as one pointer cannot hold two things. */
  latch(port, element, label = spoken(port)) {
    const path = this.#path(port);
    if (this.#control(port, "hold", label, `${path}:latch`, element)) {
      onActivate(element, () => {
        this.stage.order(this.value(port) === "on" ? "let_go" : "hold", path);
      });
    }
    this.watch(port, (value) => element.setAttribute("aria-pressed", value === "on"));
    return this.follow(port, element);
  }

  position(port, wanted, element) {
    const label = `${spoken(port)} to ${spoken(wanted)}`;
    if (this.#control(port, "set", label, `${this.#path(port)}=${wanted}`, element)) {
      onActivate(element, () => this.stage.order("set", this.#path(port), wanted));
    }
    this.watch(port, (value) => element.setAttribute("aria-pressed", value === wanted));
    return element;
  }

  /** For the pointer alone: a click on the handle itself moves it to its next position. */
  handle(port, element) {
    const { values, ways } = this.info.inputs[port];
    if (ways.includes("set")) {
      element.classList.add("control");
      element.addEventListener("click", () => {
        const next = values[(values.indexOf(this.value(port)) + 1) % values.length];
        this.stage.order("set", this.#path(port), next);
      });
    }
    return element;
  }

  treadle(port, label, element) {
    if (this.#control(port, "pass", label, this.#path(port), element)) {
      onActivate(element, () => this.stage.order("pass", this.#path(port)));
    }
    return this.follow(port, element);
  }

  /** An order for the instrument as a whole, such as "withdraw". */
  action(way, label, element) {
    if (this.#control(null, way, label, `${this.info.path}:${way}`, element)) {
      onActivate(element, () => this.stage.order(way, this.info.path));
    }
    return element;
  }

  takes(port, way) {
    return Boolean((port ? this.info.inputs[port] : this.info)?.ways.includes(way));
  }

  #path(port) {
    return `${this.info.path}.${port}`;
  }

  #control(port, way, label, key, element) {
    const works = this.takes(port, way);
    this.drawn.add(port);
    element.dataset.control = key;
    element.classList.toggle("control", works);
    element.setAttribute("role", "button");
    element.setAttribute("aria-label", `${this.name}: ${label}`);
    element.setAttribute("aria-disabled", !works);
    element.setAttribute("tabindex", works ? 0 : -1);
    return works;
  }
}
