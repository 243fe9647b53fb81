// A plain face, made from a type's declaration alone.

import { capital, html, setText, spoken } from "../dom.js";

function reading(desk, port) {
  const value = html.output({ "aria-label": `${desk.name}: ${spoken(port)}`, "aria-live": "off" });
  desk.watch(port, (now) => setText(value, spoken(now)));
  return value;
}

function buttons(desk, port, { values, sealed }) {
  if (desk.takes(port, "pass"))
    return desk.treadle(port, spoken(port), html.button({}, "Run a train over it"));
  if (desk.takes(port, "set")) {
    return values.map((value) => desk.position(port, value, html.button({}, spoken(value))));
  }
  if (!desk.takes(port, "hold")) return null;
  return [
    desk.hold(port, html.button({}, "Press")),
    !sealed && desk.latch(port, html.button({}, "Keep held"), `keep the ${spoken(port)} held`),
  ];
}

/** A row for each of these inputs and outputs. */
export function portTable(desk, inputs, outputs) {
  const row = (port, about, controls) =>
    html.tr(
      {},
      html.th({ scope: "row" }, capital(spoken(port)), about && html.small({}, about)),
      html.td({}, reading(desk, port)),
      html.td({}, controls),
    );
  const input = (port) =>
    row(port, desk.info.inputs[port].about, buttons(desk, port, desk.info.inputs[port]));
  return html.table(
    { class: "ports" },
    html.tbody(
      {},
      inputs.map(input),
      outputs.map((port) => row(port)),
    ),
  );
}

export function generic(desk) {
  desk.watch("bell", (value, timeMs) => value === "on" && timeMs && desk.stage.strike(desk.info));
  const { inputs, outputs, title } = desk.info;
  const staffs = [
    ["withdraw", "draw a staff"],
    ["insert", "put a staff in"],
  ]
    .filter(([way]) => desk.takes(null, way))
    .map(([way, label]) => desk.action(way, label, html.button({}, capital(label))));
  return html.div(
    { class: "plain-face paper" },
    html.p({}, title),
    portTable(desk, Object.keys(inputs), outputs),
    staffs,
  );
}
