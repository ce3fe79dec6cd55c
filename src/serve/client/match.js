// Decides which children of an element in the old HTML are which in the new.

import { isProgram, isStylesheet } from "./resources.js";
import { longestRise } from "./rise.js";

/** Moves with every edit above it, and says nothing of what an element is. */
export const POSITION = "data-sourcepos";

/** @type {WeakMap<Node, number>} */
const signatures = new WeakMap();

/**
 * Equal for equal subtrees, and almost never for others.
 * @param {Node} node
 * @returns {number}
 */
export function signature(node) {
  let known = signatures.get(node);
  if (known !== undefined) return known;
  let text = `${node.nodeName}\0${node instanceof HTMLTemplateElement ? node.innerHTML : node.nodeValue}`;
  if (node instanceof Element) {
    for (const name of node.getAttributeNames()) {
      if (name !== POSITION) text += `\0${name}\0${node.getAttribute(name)}`;
    }
  }
  for (let child = node.firstChild; child; child = child.nextSibling) text += `\0${signature(child)}`;
  signatures.set(node, (known = hash(text)));
  return known;
}

/**
 * The browser's own comparison is much quicker than a signature, but does not look into templates.
 * @param {Node} a
 * @param {Node} b
 */
export function isIdentical(a, b) {
  return a.isEqualNode(b) && !(a instanceof Element && (a.localName === "template" || a.querySelector("template")));
}

/**
 * Two polynomial hashes side by side, in the 53 bits that a number holds.
 * @param {string} text
 */
function hash(text) {
  let [low, high] = [1, 1];
  for (let index = 0; index < text.length; index++) {
    low = (Math.imul(low, 1_000_003) + text.charCodeAt(index)) | 0;
    high = (Math.imul(high, 92_821) + text.charCodeAt(index)) | 0;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/**
 * Nodes of different kinds are never paired. What loads or runs something is only ever itself.
 * @param {Node} node
 */
function kind(node) {
  return isProgram(node) || isStylesheet(node) ? signature(node) : node.nodeName;
}

/**
 * Ways to recognise a node, the surest first. Each is tried on what the one before left over.
 * @type {((node: Node) => unknown)[]}
 */
const KEYS = [
  // The spaces between blocks are all alike, and would pair by chance.
  (node) => (node instanceof Element || node.nodeValue?.trim() ? signature(node) : undefined),
  (node) => (node instanceof Element && node.id ? `${kind(node)}#${node.id}` : undefined),
  (node) => (node instanceof Element ? `${kind(node)} ${signature(node.firstElementChild ?? node)}` : undefined),
  (node) => (node instanceof Element ? `${kind(node)}.${node.getAttribute("class")}` : undefined),
  (node) => (node instanceof Element ? kind(node) : undefined),
  kind,
];

/**
 * Pairs the children of two nodes, keeping their order. The map leads from new to old.
 * @param {Node} old
 * @param {Node} next
 */
export function pairChildren(old, next) {
  const [olds, news] = [[...old.childNodes], [...next.childNodes]];
  /** @type {Map<ChildNode, ChildNode>} */
  const pairs = new Map();
  // Most edits leave both ends alone. Each pass takes one end off, and turns the lists round.
  for (let pass = 0; pass < 2; pass++) {
    const count = news.findIndex((node, index) => !olds[index] || !isIdentical(olds[index], node));
    const same = news.splice(0, count < 0 ? news.length : count);
    olds.splice(0, same.length).forEach((node, index) => pairs.set(same[index], node));
    olds.reverse();
    news.reverse();
  }
  return pair(olds, news, pairs, 0);
}

/**
 * @param {ChildNode[]} olds
 * @param {ChildNode[]} news
 * @param {Map<ChildNode, ChildNode>} pairs
 * @param {number} level which of the keys to try
 * @returns {Map<ChildNode, ChildNode>}
 */
function pair(olds, news, pairs, level) {
  if (level === KEYS.length || olds.length === 0 || news.length === 0) return pairs;
  if (olds.length === 1 && news.length === 1) {
    return kind(olds[0]) === kind(news[0]) ? pairs.set(news[0], olds[0]) : pairs;
  }
  let [oldStart, newStart] = [0, 0];
  const found = candidates(olds.map(KEYS[level]), news.map(KEYS[level]));
  for (const [oldIndex, newIndex] of longestRise(found, ([oldPlace]) => oldPlace)) {
    pair(olds.slice(oldStart, oldIndex), news.slice(newStart, newIndex), pairs, level + 1);
    pairs.set(news[newIndex], olds[oldIndex]);
    [oldStart, newStart] = [oldIndex + 1, newIndex + 1];
  }
  return pair(olds.slice(oldStart), news.slice(newStart), pairs, level + 1);
}

/**
 * The places of equal keys, in the order of the new ones. Repeats are paired first with first.
 * @param {unknown[]} oldKeys
 * @param {unknown[]} newKeys
 */
function candidates(oldKeys, newKeys) {
  /** @type {Map<unknown, number[]>} */
  const places = new Map();
  for (let index = oldKeys.length - 1; index >= 0; index--) {
    const key = oldKeys[index];
    if (key !== undefined && !places.get(key)?.push(index)) places.set(key, [index]);
  }
  return newKeys.flatMap((key, newIndex) => {
    const oldIndex = places.get(key)?.pop();
    return oldIndex === undefined ? [] : [[oldIndex, newIndex]];
  });
}
