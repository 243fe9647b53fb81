// Bells, made of decaying partials. A signaller tells one from another by ear, so each differs.

// For each partial: its multiple of the pitch, its loudness, and the seconds that it lasts.
const METALS = {
  dome: [
    [1, 1, 2.2],
    [2.72, 0.5, 1.1],
    [5.1, 0.25, 0.5],
    [8.2, 0.12, 0.15],
  ],
  church: [
    [0.5, 0.35, 2.6],
    [1, 1, 1.9],
    [1.19, 0.5, 1.4],
    [2, 0.5, 0.9],
    [3.01, 0.2, 0.4],
  ],
  gong: [
    [1, 1, 1.7],
    [1.51, 0.6, 1.3],
    [2.31, 0.45, 0.9],
    [3.9, 0.3, 0.4],
  ],
  cow: [
    [1, 1, 0.6],
    [1.48, 0.7, 0.45],
    [2.9, 0.4, 0.25],
    [4.4, 0.2, 0.1],
  ],
  trembler: [
    [1, 0.5, 0.3],
    [2.6, 0.25, 0.15],
  ],
};
const VOICES = {
  tyer: ["dome", 740],
  firth_leake: ["church", 620],
  cardani: ["dome", 990],
  webb_thompson: ["gong", 415],
  martin: ["cow", 660],
  nord_sud: ["trembler", 1250],
};
const FIFTH = 7 / 12; // of an octave: going up by fifths, twelve bells pass before one repeats
const TREMBLE_S = 0.08;
const TREMBLES = 30;

export class Bells {
  isOn = true;
  #audio;

  constructor() {
    // A browser allows sound only after a touch, unless it was started for a kiosk.
    for (const name of ["pointerdown", "pointerup", "keydown"]) {
      addEventListener(name, () => this.#context().resume(), { capture: true });
    }
  }

  /** `number` is the instrument's place in the layout. */
  strike(type, number, delayS = 0) {
    const audio = this.isOn && this.#context();
    if (!audio || audio.state !== "running") return;
    const [metal, lowestHz] = VOICES[type] ?? VOICES.tyer;
    const pitchHz = lowestHz * 2 ** ((number * FIFTH) % 1);
    const startS = audio.currentTime + delayS;
    for (const [multiple, loudness, lastsS] of METALS[metal]) {
      const tone = new OscillatorNode(audio, { frequency: pitchHz * multiple });
      const fading = new GainNode(audio, { gain: 0 });
      fading.gain.setValueAtTime(0.1 * loudness, startS);
      fading.gain.exponentialRampToValueAtTime(0.0001, startS + lastsS);
      tone.connect(fading).connect(audio.destination);
      tone.start(startS);
      tone.stop(startS + lastsS);
    }
  }

  /** An alarm rings for a few seconds only, to spare the gallery. */
  tremble(type, number) {
    for (let count = 0; count < TREMBLES; count++) this.strike(type, number, count * TREMBLE_S);
  }

  #context() {
    return (this.#audio ??= new AudioContext());
  }
}
