// The value of every port, and who is watching it.

export class Values {
  #values;
  #watchers = new Map();

  constructor(values) {
    this.#values = new Map(Object.entries(values));
  }

  get(name) {
    return this.#values.get(name);
  }

  /** Calls `show(value)` now, and `show(value, timeMs)` at each change. */
  watch(name, show) {
    if (!this.#values.has(name)) return;
    this.#watchers.set(name, [...(this.#watchers.get(name) ?? []), show]);
    show(this.get(name));
  }

  change(timeMs, name, value) {
    this.#values.set(name, value);
    for (const show of this.#watchers.get(name) ?? []) show(value, timeMs);
  }

  forgetWatchers() {
    this.#watchers.clear();
  }
}
