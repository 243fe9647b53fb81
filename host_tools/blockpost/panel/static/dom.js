// Builds elements. A string always becomes text, never markup, so a layout's words are harmless.

const builder = (create) =>
  new Proxy(
    {},
    {
      get:
        (_, tag) =>
        (attributes = {}, ...children) => {
          const element = create(tag);
          for (const [name, value] of Object.entries(attributes)) {
            if (typeof value === "function") element.addEventListener(name, value);
            else if (value !== undefined && value !== false) element.setAttribute(name, value);
          }
          element.append(...children.flat(Infinity).filter((child) => child));
          return element;
        },
    },
  );

export const html = builder((tag) => document.createElement(tag));
export const svg = builder((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));

export const byId = (id) => document.getElementById(id);
export const spoken = (name) => name.replaceAll("_", " ");
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Leaves the same text alone, so that a screen reader does not say it again. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export const closeDialog = () => byId("dialog").close();

export function openDialog(title, ...content) {
  const close = html.button({ click: closeDialog }, "Close");
  const heading = html.header({}, html.h2({ id: "dialog-title" }, title), close);
  byId("dialog").replaceChildren(heading, ...content);
  byId("dialog").showModal();
}
