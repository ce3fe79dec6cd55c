// Renders one call of a component during the build.

import { slotProp, withIdPrefix } from "./slots.js";

/** @typedef {import("./slots.js").CreateElement} CreateElement */
/** @typedef {(node: any, options?: {identifierPrefix: string}) => string} ToHtml */

/** @type {Record<string, string>} */
const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"' };

/** @param {string} html */
function textOf(html) {
  return html.replace(/<[^>]*>|&(amp|lt|gt|quot);/g, (_, name) => ENTITIES[name] ?? "");
}

/**
 * @param {CreateElement} createElement
 * @param {(node: object, prefix: string, isHydrated: boolean) => string} toHtml
 * @returns {(component: unknown, json: string, slots: string, prefix: string, isHydrated: boolean) => string}
 */
function renderer(createElement, toHtml) {
  return (component, json, slots, prefix, isHydrated) => {
    const props = JSON.parse(json);
    /** @type {[name: string, outer: import("./slots.js").Outer, html: string][]} */
    const markup = JSON.parse(slots);
    for (const [index, [name, outer, html]] of markup.entries()) {
      const Slot = () => createElement("mq-slot", { "data-slot": index });
      props[name] = slotProp(createElement, Slot, outer, () => textOf(html));
    }
    // A text that was cut inside an emoji is no UTF-8. A browser would show the same mark.
    return toHtml(createElement(component, props), prefix, isHydrated).replace(/\p{Surrogate}/gu, "\ufffd");
  };
}

/** @type {(createElement: CreateElement, toStill: ToHtml, toHydrated: ToHtml) => unknown} */
export function withReact(createElement, toStill, toHydrated) {
  return renderer(createElement, (node, identifierPrefix, isHydrated) => {
    const html = (isHydrated ? toHydrated : toStill)(node, { identifierPrefix });
    // React puts these in what it takes for the head, which here is just before the image itself.
    return html.replace(/^(<link rel="preload" as="image"[^>]*>)+/, "");
  });
}

/** @type {(createElement: CreateElement, toHtml: ToHtml) => unknown} */
export function withPreact(createElement, toHtml) {
  return renderer(createElement, (node, prefix) => toHtml(withIdPrefix(createElement, node, prefix)));
}
