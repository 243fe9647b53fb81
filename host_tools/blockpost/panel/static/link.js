// The connection to the panel's server. It mends itself, and knows when it has gone quiet.

const STALE_MS = 2500;
const GIVE_UP_MS = 6000;
const RETRY_MS = 1000;
const ALIVE_MS = 400;

export class Link {
  #socket;
  #heardMs = performance.now();
  #triedMs = 0;
  #spokeMs = 0;

  /** `onStale` gets the time of the last message. */
  constructor(token, onMessage, onStale) {
    Object.assign(this, { token, onMessage, onStale });
    this.#connect();
    setInterval(() => this.#check(), RETRY_MS / 2);
  }

  /** Nothing is kept for later: a move is made now or not at all. */
  order(...words) {
    if (this.#socket.readyState !== WebSocket.OPEN) return;
    this.#spokeMs = performance.now();
    this.#socket.send(JSON.stringify(words));
  }

  #connect() {
    this.#socket?.close();
    this.#triedMs = performance.now();
    const socket = (this.#socket = new WebSocket(`ws://${location.host}/socket`));
    socket.onopen = () => this.order("hello", "", this.token);
    socket.onclose = () => socket === this.#socket && this.#goStale();
    socket.onmessage = (event) => {
      if (socket !== this.#socket) return;
      this.#heardMs = performance.now();
      // Not on a timer, as a browser slows the timers of a tab that is out of sight.
      if (this.#heardMs - this.#spokeMs > ALIVE_MS) this.order("alive");
      this.onMessage(JSON.parse(event.data));
    };
  }

  #goStale() {
    this.onStale(new Date(Date.now() - (performance.now() - this.#heardMs)));
  }

  #check() {
    const nowMs = performance.now();
    if (nowMs - this.#heardMs > STALE_MS) this.#goStale();
    const patienceMs = this.#socket.readyState === WebSocket.CLOSED ? RETRY_MS : GIVE_UP_MS;
    if (nowMs - Math.max(this.#heardMs, this.#triedMs) > patienceMs) this.#connect();
  }
}
