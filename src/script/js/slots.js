// What the build and the browser must do alike, or hydration would find a difference.

/** @typedef {(type: any, props: object) => any} CreateElement */
/** @typedef {[name: string, props: object] | null} Outer an element around a slot, which a component may clone */

/**
 * HTML from markdown, as a prop. It can be shown, or read with `String()` as react-markdown's children often are.
 * @param {CreateElement} createElement
 * @param {() => unknown} Slot
 * @param {Outer} outer
 * @param {() => string} text
 */
export function slotProp(createElement, Slot, outer, text) {
  const slot = createElement(Slot, {});
  return Object.assign(outer ? createElement(outer[0], { ...outer[1], children: slot }) : slot, { toString: text });
}

/**
 * @this {{__m?: unknown}}
 * @param {{mask: unknown, children: unknown}} props
 */
function Prefixed({ mask, children }) {
  this.__m ??= mask;
  return children;
}

/**
 * Preact has no option for the start of `useId`'s ids. Version 10 reads it from a node above, 11 from a component.
 * @param {CreateElement} createElement
 * @param {object} node
 * @param {string} prefix
 */
export function withIdPrefix(createElement, node, prefix) {
  const mask = [prefix, 0];
  return Object.assign(createElement(Prefixed, { mask, children: node }), { __m: mask });
}
