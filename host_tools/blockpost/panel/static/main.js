// Starts the page, and keeps it in step with what the server sends.

import { Bells } from "./bells.js";
import { Commentary } from "./commentary.js";
import { byId, closeDialog, html, openDialog } from "./dom.js";
import { bindNumberKeys } from "./gestures.js";
import { Link } from "./link.js";
import { materials } from "./parts/materials.js";
import { Room } from "./room.js";
import { Values } from "./values.js";

const PARTS = ["register", "reasons", "trains", "guide", "story", "timeMs"];

let welcome, scene, values, room, idleTimer;
let parts = {};
let isGuided = false;
let box = new URLSearchParams(location.search).get("box") ?? "";

const bells = new Bells();
const link = new Link(takeToken(), receive, (since) => {
  const picture = scene
    ? ` This picture is stale: it dates from ${since.toLocaleTimeString()}.`
    : "";
  warn(`No answer from the panel.${picture} Trying again…`);
});
const order = (...words) => link.order(...words);
const openStory = (name) => order("open_story", name);
const commentary = new Commentary(order, openStory);

/** It is taken out of the address bar, where a visitor could read it. */
function takeToken() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (token) {
    sessionStorage.setItem("token", token.slice(0, 100));
    history.replaceState(null, "", location.pathname + location.search);
  }
  return sessionStorage.getItem("token") ?? "";
}

function warn(text) {
  if (text === byId("stale").textContent) return;
  byId("stale").textContent = text;
  byId("stale").hidden = !text;
  byId("room").inert = Boolean(text);
}

function receive(message) {
  if (message.trouble) return warn(`This picture is stale. ${message.trouble}`);
  if (message.refusal) return openDialog("Not now", html.p({}, message.refusal));
  if (message.welcome) return greet(message.welcome);
  if (message.scene) {
    [scene, values, parts] = [message.scene, new Values(message.values), {}];
  }
  for (const name of PARTS) parts[name] = message[name] ?? parts[name];
  if (message.scene) build();
  for (const change of message.changes ?? []) values.change(...change);
  show(message);
  warn("");
}

function greet(news) {
  if (welcome && welcome.version !== news.version) location.reload();
  if (!welcome) isGuided = Boolean(news.kiosk);
  welcome = news;
  document.body.classList.toggle("kiosk", Boolean(welcome.kiosk));
}

function isShown(info) {
  if (parts.story) return true;
  if (!welcome.kiosk) return !box || info.box === box;
  const isFarEndOnThisBoard =
    info.unattended && scene.instruments[info.farEnd].board === info.board;
  return welcome.kiosk.boxes.includes(info.board) && !isFarEndOnThisBoard;
}

function build() {
  const infos = Object.values(scene.instruments);
  const boxes = [...new Set(infos.map((info) => info.box))];
  box = boxes.find((name) => name.toLowerCase() === box.toLowerCase()) ?? (parts.story ? box : "");
  const stage = {
    values,
    order,
    isStory: Boolean(parts.story),
    strike: (info) => bells.strike(info.type, infos.indexOf(info)),
    tremble: (info) => bells.tremble(info.type, infos.indexOf(info)),
  };
  closeDialog();
  values.forgetWatchers();
  room = new Room(scene, stage, isShown);
  byId("room").replaceChildren(...room.elements);
  byId("room").classList.toggle("one-instrument", room.shown.size === 1);
  buildHeader(boxes, infos);
  show(parts);
}

function buildHeader(boxes, infos) {
  const isLive = !parts.story;
  const mayOperate = infos.some(
    (info) => info.ways.length || Object.values(info.inputs).some((port) => port.ways.length),
  );
  const boards = scene.real ? "Real boards" : "Simulated boards, running the real firmware";
  const rights = welcome.mayOperate
    ? "the layout allows watching only"
    : "watching only: operating needs the token";
  document.title = byId("title").textContent = scene.name;
  byId("subtitle").textContent = scene.source ?? (mayOperate ? boards : `${boards} · ${rights}`);
  const options = boxes.map((name) => html.option({ value: name }, `Box ${name}`));
  byId("box").replaceChildren(html.option({ value: "" }, "All boxes"), ...options);
  byId("box").value = box;
  byId("box").hidden = !isLive || Boolean(welcome.kiosk);
  byId("guide").hidden = !parts.guide;
  byId("stories").hidden = false;
  byId("afresh").hidden = !isLive || scene.real || !welcome.mayOperate;
}

function show(news) {
  room.show(news);
  if (news.story) commentary.showStory(news.story);
  else if (news.guide || news === parts) showGuide();
}

function showGuide() {
  byId("guide").setAttribute("aria-pressed", isGuided);
  if (isGuided && parts.guide) commentary.showGuide(parts.guide);
  else commentary.hide();
}

function chooseStory() {
  const choice = ({ name, title, source }) =>
    html.li(
      {},
      html.button({ click: () => openStory(name) }, html.b({}, title), html.span({}, source)),
    );
  openDialog("Stories", html.ul({ class: "choices stories" }, welcome.stories.map(choice)));
}

/** The server starts the instruments afresh. What this visitor opened is put away here. */
function restartIdleTimer() {
  clearTimeout(idleTimer);
  if (!welcome?.kiosk) return;
  idleTimer = setTimeout(() => {
    if (parts.story?.state === "playing") return restartIdleTimer();
    isGuided = true;
    closeDialog();
    if (parts.story) order("close_story");
    else showGuide();
  }, welcome.kiosk.idleS * 1000);
}

document.body.prepend(materials());
bindNumberKeys(() => room?.plungers ?? [], order);
for (const name of ["pointerdown", "keydown"]) addEventListener(name, restartIdleTimer);
addEventListener("hashchange", () => location.reload());
byId("stories").onclick = chooseStory;
byId("afresh").onclick = () => order("start_afresh");
byId("guide").onclick = () => {
  isGuided = !isGuided;
  showGuide();
};
byId("sound").onclick = () => {
  bells.isOn = !bells.isOn;
  byId("sound").setAttribute("aria-pressed", bells.isOn);
};
byId("box").onchange = () => {
  box = byId("box").value;
  history.replaceState(null, "", box ? `?box=${encodeURIComponent(box)}` : location.pathname);
  build();
};
