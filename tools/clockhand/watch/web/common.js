// The report's data, and making elements. Whatever a user wrote only ever becomes a text node.

const byId = id => document.getElementById(id);
const report = JSON.parse(byId("report-data").textContent);
const steps = JSON.parse(byId("steps-data").textContent);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes))
    node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS(byId("dial").namespaceURI, tag), attributes, children);
}

const paragraphs = texts => texts.map(text => html("p", {}, text));
const colour = name => getComputedStyle(document.body).getPropertyValue(`--${name}`);
const shorten = (text, most) => text.length > most ? `${text.slice(0, most - 1)}…` : text;
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

function figure(value) {
  return value.toLocaleString("en", Math.abs(value) >= 100 ? {maximumFractionDigits: 0}
                                                           : {maximumSignificantDigits: 3});
}

const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
