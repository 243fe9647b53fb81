// Clicking and holding, alike by mouse, touch, keyboard and screen reader.

const SAME_GESTURE_MS = 700;
const isActionKey = (event) => event.key === " " || event.key === "Enter";

export function onActivate(element, act) {
  element.addEventListener("click", act);
  if (element instanceof HTMLButtonElement) return;
  element.addEventListener("keydown", (event) => {
    if (!isActionKey(event)) return;
    event.preventDefault();
    if (!event.repeat) act();
  });
}

export function onHold(element, press, release) {
  let heldBy = null;
  let releasedMs = -Infinity;
  const begin = (by) => {
    if (heldBy) return;
    heldBy = by;
    press();
  };
  const end = (by) => {
    if (heldBy !== by) return;
    heldBy = null;
    releasedMs = performance.now();
    release();
  };
  const on = (name, handle) => element.addEventListener(name, handle);
  element.classList.add("holdable");
  on("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    begin("pointer");
  });
  for (const name of ["pointerup", "lostpointercapture"]) on(name, () => end("pointer"));
  on("contextmenu", (event) => event.preventDefault());
  for (const [name, handle] of [
    ["keydown", begin],
    ["keyup", end],
  ]) {
    on(name, (event) => {
      if (!isActionKey(event)) return;
      event.preventDefault();
      handle("key");
    });
  }
  on("blur", () => end("key"));
  // A screen reader sends a click and nothing else.
  on("click", (event) => {
    if (event.detail || performance.now() - releasedMs < SAME_GESTURE_MS) return;
    press();
    release();
  });
}

/** The keys 1 to 9 work the plungers from left to right, which leaves the mouse free. */
export function bindNumberKeys(plungers, order) {
  const down = new Map();
  const letGo = (key) => {
    if (down.has(key)) order("let_go", down.get(key));
    down.delete(key);
  };
  addEventListener("keydown", (event) => {
    const port = plungers()[event.code.match(/^(?:Digit|Numpad)([1-9])$/)?.[1] - 1];
    if (!port || down.has(event.code) || event.ctrlKey || event.altKey || event.metaKey) return;
    down.set(event.code, port);
    order("hold", port);
  });
  addEventListener("keyup", (event) => letGo(event.code));
  addEventListener("blur", () => [...down.keys()].forEach(letGo));
}
