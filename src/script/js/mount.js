// Hydrates one component in the browser, from what its `mq-island` holds.

import { slotProp, withIdPrefix } from "./slots.js";

/** @typedef {import("./slots.js").CreateElement} CreateElement */
/** @typedef {import("./slots.js").Outer} Outer */
/** @typedef {{render(node: object): void, unmount(): void}} Root */
/** @typedef {(island: HTMLElement, node: object, prefix: string, hasHtml: boolean) => Root} Start */

/** The framework is told that a slot is empty, and so leaves its nodes alone. A new object would make it empty one. */
const UNTOUCHED = { __html: "" };

/**
 * Shows the very nodes that the build wrote, wherever and whenever the component asks for them.
 * So what is inside keeps its state: another component, a chosen tab, a playing video.
 * @param {CreateElement} createElement
 * @param {ParentNode} holder
 * @param {number} index
 * @param {Outer} outer
 */
function slotOf(createElement, holder, index, outer) {
  /** @param {HTMLElement | null} element */
  const ref = (element) => {
    if (!element || element === holder || element.hasChildNodes()) return;
    if (holder.isConnected) return element.append(...[...holder.childNodes].map((node) => node.cloneNode(true)));
    element.append(...holder.childNodes);
    holder = element;
  };
  const props = { "data-slot": index, style: { display: "contents" }, suppressHydrationWarning: true };
  const Slot = () => createElement("mq-slot", { ...props, dangerouslySetInnerHTML: UNTOUCHED, ref });
  const text = holder.textContent ?? "";
  return slotProp(createElement, Slot, outer, () => text);
}

/**
 * @param {CreateElement} createElement
 * @param {HTMLElement} island
 */
function takeSlots(createElement, island) {
  /** @type {[name: string, outer: Outer][]} */
  const listed = JSON.parse(island.dataset.slots ?? "[]");
  const slots = listed.map(([name, outer], index) => {
    const candidates = [...island.querySelectorAll(`:is(mq-slot, template)[data-slot="${index}"]`)];
    const found = candidates.find((element) => element.closest("mq-island") === island);
    if (found instanceof HTMLTemplateElement) found.remove();
    const holder = found instanceof HTMLTemplateElement ? found.content : found;
    return [name, holder && slotOf(createElement, holder, index, outer)];
  });
  return Object.fromEntries(slots);
}

/**
 * @param {CreateElement} createElement
 * @param {Start} start
 * @returns {(component: unknown, island: HTMLElement) => import("./island.js").Mounted}
 */
function mounter(createElement, start) {
  return (component, island) => {
    const { dataset } = island;
    const props = { ...JSON.parse(dataset.props ?? "{}"), ...takeSlots(createElement, island) };
    const node = () => createElement(component, { ...props, ...JSON.parse(dataset.text ?? "{}") });
    const root = start(island, node(), dataset.prefix ?? "", dataset.when !== "only");
    return { redraw: () => root.render(node()), unmount: () => root.unmount() };
  };
}

/** @type {(createElement: CreateElement, createRoot: Function, hydrateRoot: Function) => unknown} */
export function withReact(createElement, createRoot, hydrateRoot) {
  return mounter(createElement, (island, node, identifierPrefix, hasHtml) => {
    if (hasHtml) return hydrateRoot(island, node, { identifierPrefix });
    const root = createRoot(island, { identifierPrefix });
    root.render(node);
    return root;
  });
}

/** @type {(createElement: CreateElement, render: Function, hydrate: Function) => unknown} */
export function withPreact(createElement, render, hydrate) {
  return mounter(createElement, (island, node, prefix, hasHtml) => {
    (hasHtml ? hydrate : render)(withIdPrefix(createElement, node, prefix), island);
    return { render: (next) => render(withIdPrefix(createElement, next, prefix), island), unmount: () => render(null, island) };
  });
}
