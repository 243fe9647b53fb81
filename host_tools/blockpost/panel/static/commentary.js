// The card above the instruments: the guide's next step, or a story as it is told.

import { beats } from "./card.js";
import { byId, html, setText } from "./dom.js";

/** On a small screen, what is newly marked is brought into view. */
function mark(element, name, isMarked) {
  if (isMarked && !element.classList.contains(name))
    element.scrollIntoView({ block: "nearest", inline: "nearest" });
  element.classList.toggle(name, isMarked);
}

export class Commentary {
  #element = byId("commentary");
  #text = html.p({ class: "told", "aria-live": "polite" });
  #step = html.p({ class: "step", "aria-live": "polite" });
  #progress = html.span({ class: "progress" });
  #ring = () => {};

  constructor(order, openStory) {
    const button = (text, click) => html.button({ click }, text);
    this.guideButtons = {
      ring: button("Ring it for me", () => this.#ring()),
      skip: button("Skip", () => order("skip")),
    };
    this.storyButtons = {
      play: button("Pause", () => {
        const { state, name } = this.story;
        if (state === "ended") openStory(name);
        else order(state === "paused" ? "play" : "pause");
      }),
      step: button("Step", () => order("step")),
      fast: button("Faster", () => order("fast", "", this.story.fast ? "off" : "on")),
      close: button("Leave the story", () => order("close_story")),
    };
    this.order = order;
    this.buttons = html.div({ class: "buttons" });
    this.#element.append(html.div({}, this.#text, this.#step), this.buttons);
  }

  hide() {
    this.#element.hidden = true;
    this.#pointAt("");
  }

  showGuide({ commentary, instruction, control, code, step, steps }) {
    this.#open("guide", this.guideButtons, commentary, `Step ${step} of ${steps}`);
    this.#step.replaceChildren(instruction, " ", code && beats(code));
    this.#pointAt(control);
    const plunger = code && document.querySelector(".control.next");
    this.guideButtons.ring.hidden = !plunger;
    this.#ring = () => this.order("ring", control.replace(/\.plunger$/, ""), code);
    setText(this.guideButtons.skip, step === steps ? "Again" : "Skip");
  }

  showStory(story) {
    this.story = story;
    const { state, commentary, telling, at, paragraph, paragraphs } = story;
    const place = state === "ended" ? "The end" : `${paragraph} of ${paragraphs}`;
    this.#open("story", this.storyButtons, commentary, place);
    for (const card of document.querySelectorAll(".card")) {
      mark(card, "at-work", card.dataset.instrument === at);
    }
    setText(this.#step, telling && `${telling}.`);
    setText(this.storyButtons.play, { paused: "Play", ended: "Play again" }[state] ?? "Pause");
    this.storyButtons.step.disabled = state === "ended";
    this.storyButtons.fast.setAttribute("aria-pressed", story.fast);
  }

  #open(kind, buttons, text, progress) {
    if (this.#element.className !== `paper ${kind}`) {
      this.#element.className = `paper ${kind}`;
      this.buttons.replaceChildren(this.#progress, ...Object.values(buttons));
    }
    this.#element.hidden = false;
    setText(this.#text, text);
    setText(this.#progress, progress);
  }

  #pointAt(control) {
    for (const element of document.querySelectorAll("[data-control]")) {
      mark(element, "next", element.dataset.control === control);
    }
  }
}
