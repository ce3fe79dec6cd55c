// Patches the page in place.
//
// The old HTML is compared with the new, and only the differences are applied to the live page.
// So whatever the reader or a script has changed stays: an open details, a chosen tab, a count.

import { POSITION, isIdentical, pairChildren, signature } from "./match.js";
import { isStylesheet, loaded } from "./resources.js";

/** A component need not start again when one of these changes. */
const COSMETIC = ["class", "id", "style", POSITION];

export class Mirror {
  /** @type {WeakMap<Node, ChildNode>} from each node of the last HTML to the live node made from it */
  #twins = new WeakMap();
  /** @type {Element} */
  #base = document.implementation.createHTMLDocument().importNode(document.documentElement, true);
  /** @type {{loading: Promise<void>[], outdated: ChildNode[]}} stylesheets of the patch under way */
  #styles = { loading: [], outdated: [] };
  /** @type {[old: ChildNode, next: ChildNode][]} equal subtrees, which the patch under way has passed over */
  #skipped = [];
  #insists = false;

  constructor() {
    this.#link(this.#base, document.documentElement);
    for (const unparsed of this.#base.querySelectorAll("noscript")) unparsed.remove();
  }

  /**
   * Takes `page` as the HTML that the live page came from, and changes nothing.
   * @param {Document} page
   */
  adopt(page) {
    this.#transfer(this.#base, page.documentElement);
    this.#base = page.documentElement;
  }

  /**
   * @param {Node} old
   * @param {Node} next takes over its twin, as do their children
   */
  #transfer(old, next) {
    const live = this.#twins.get(old);
    if (live) this.#twins.set(next, live);
    for (const [child, oldChild] of pairChildren(old, next)) this.#transfer(oldChild, child);
  }

  /**
   * Says whether the page now shows `page`. It does not if a change fell on nodes that a script has
   * replaced, outside any custom element. With `insist`, the element around them is made anew.
   * @param {Document} page
   */
  async patch(page, { insist = false } = {}) {
    this.#insists = insist;
    const { loading, outdated } = (this.#styles = { loading: [], outdated: [] });
    const isShown = this.#patchNode(this.#base, page.documentElement);
    // The old nodes know their twins, so they move over. New ones have twins if their host was made anew.
    for (const [old, next] of this.#skipped.splice(0)) {
      if (!this.#twins.has(next)) next.replaceWith(old);
    }
    this.#base = page.documentElement;
    // Old styles stay until the new have loaded, so that the page neither flashes nor jumps.
    await Promise.all(loading);
    for (const link of /** @type {ChildNode[]} */ (outdated)) link.remove();
    return isShown;
  }

  /**
   * @param {Node} node
   * @param {ChildNode} live an exact copy of it
   */
  #link(node, live) {
    this.#twins.set(node, live);
    const copies = live.childNodes;
    node.childNodes.forEach((child, index) => this.#link(child, copies[index]));
  }

  /** @param {ChildNode} node */
  #create(node) {
    // Copied within its own document, so that no custom element wakes before its children are linked.
    const live = /** @type {ChildNode} */ (node.cloneNode(true));
    this.#link(node, live);
    if (!(node instanceof Element)) return live;
    for (const inner of [node, ...node.querySelectorAll("script, link")]) {
      const twin = /** @type {ChildNode} */ (this.#twins.get(inner));
      if (isStylesheet(twin)) this.#styles.loading.push(loaded(twin));
      if (!(inner instanceof HTMLScriptElement)) continue;
      // A parsed script is marked as having run. Only a new element runs.
      const script = Object.assign(document.createElement("script"), { async: false, text: inner.text });
      for (const attribute of inner.attributes) copyAttribute(attribute, script);
      twin.replaceWith(script);
      this.#link(inner, script);
    }
    return /** @type {ChildNode} */ (this.#twins.get(node));
  }

  /**
   * @param {ChildNode} old
   * @param {ChildNode} next
   * @returns {boolean} whether the change can be seen
   */
  #patchNode(old, next) {
    const live = this.#twins.get(old);
    if (isIdentical(old, next)) {
      this.#skipped.push([old, next]);
      return true;
    }
    const isSame = () => signature(old) === signature(next);
    if (!live) return isSame();
    this.#twins.set(next, live);
    if (!(old instanceof Element && next instanceof Element && live instanceof Element)) {
      if (old.nodeValue === next.nodeValue) return true;
      const isUntouched = live.isConnected && live.nodeValue === old.nodeValue;
      live.nodeValue = next.nodeValue;
      return isUntouched;
    }
    if (live instanceof HTMLTemplateElement && !isSame()) live.innerHTML = next.innerHTML;
    const changed = patchAttributes(old, next, live);
    if (redrawsItself(old, next, live, changed)) {
      this.#transfer(old, next);
      return true;
    }
    const isShown = this.#patchChildren(old, next, live);
    if (!live.isConnected) return isSame();
    const canStartAgain = isCustom(live) || (this.#insists && document.body !== live && document.body.contains(live));
    if (!canStartAgain || (isShown && !missesChange(live, changed))) return isShown;
    if (!isSame()) live.replaceWith(this.#create(next));
    return true;
  }

  /**
   * @param {Element} old
   * @param {Element} next
   * @param {Element} live
   */
  #patchChildren(old, next, live) {
    const children = [...next.childNodes];
    const pairs = pairChildren(old, next);
    const kept = new Set(pairs.values());
    let isShown = true;
    /** @type {ChildNode | undefined} */
    let previous;
    /** @type {ChildNode[]} */
    let added = [];
    for (const child of children) {
      const oldChild = pairs.get(child);
      if (!oldChild) {
        added.push(this.#create(child));
        continue;
      }
      isShown = this.#patchNode(oldChild, child) && isShown;
      const twin = this.#twins.get(child) ?? this.#twins.get(oldChild);
      if (!twin || !live.contains(twin)) continue;
      insertBetween(live, previous, twin, added);
      [previous, added] = [twin, []];
    }
    insertBetween(live, previous, undefined, added);
    for (const child of old.childNodes) {
      if (!kept.has(child)) isShown = this.#remove(child) && isShown;
    }
    return isShown;
  }

  /**
   * @param {ChildNode} old
   * @returns {boolean} whether that was all there was to do
   */
  #remove(old) {
    const live = this.#twins.get(old);
    if (!live?.isConnected) return old.nodeValue?.trim() === "";
    // A component that loses the part it had chosen, such as the open tab, must choose again.
    const heldState = live instanceof Element && isInCustom(live) && !live.cloneNode().isEqualNode(old.cloneNode());
    if (isStylesheet(live)) this.#styles.outdated.push(live);
    else live.remove();
    return !heldState;
  }
}

/** @param {Element} element */
function isCustom(element) {
  return customElements.get(element.localName) !== undefined;
}

/**
 * @param {Element} element
 * @returns {boolean}
 */
function isInCustom({ parentElement }) {
  return parentElement !== null && (isCustom(parentElement) || isInCustom(parentElement));
}

/**
 * Whether this is a hydrated React component of which only the text has changed. Its nodes are then React's to patch.
 * @param {Element} old
 * @param {Element} next
 * @param {Element} live
 * @param {string[]} changed the names of its attributes that did
 */
function redrawsItself(old, next, live, changed) {
  if (!live.isConnected || !live.matches("mq-island[data-live]") || !changed.includes("data-text")) return false;
  /** @param {Element} island */
  const slots = (island) => [...island.querySelectorAll("mq-slot, template")].map(signature).join();
  return !missesChange(live, changed) && slots(old) === slots(next);
}

/**
 * Whether this is a custom element that has changed in a way it will not notice.
 * @param {Element} element
 * @param {string[]} changed the names of its attributes that did
 */
function missesChange(element, changed) {
  if (!isCustom(element)) return false;
  const { observedAttributes = [] } = /** @type {{observedAttributes?: string[]}} */ (element.constructor);
  const hidesChildren = element.shadowRoot !== null && !element.shadowRoot.querySelector("slot");
  return hidesChildren || changed.some((name) => !COSMETIC.includes(name) && !observedAttributes.includes(name));
}

/**
 * `setAttribute` would refuse names that the parser takes, such as `@click`.
 * @param {Attr} attribute
 * @param {Element} element
 */
function copyAttribute(attribute, element) {
  element.setAttributeNode(document.importNode(attribute));
}

/**
 * Returns the names of those that changed.
 * @param {Element} old
 * @param {Element} next
 * @param {Element} live
 */
function patchAttributes(old, next, live) {
  const names = new Set([...old.getAttributeNames(), ...next.getAttributeNames()]);
  const changed = [...names].filter((name) => old.getAttribute(name) !== next.getAttribute(name));
  for (const name of changed) {
    const attribute = next.getAttributeNode(name);
    if (name === "class") {
      live.classList.remove(...[...old.classList].filter((token) => !next.classList.contains(token)));
      live.classList.add(...[...next.classList].filter((token) => !old.classList.contains(token)));
    } else if (attribute) {
      copyAttribute(attribute, live);
    } else {
      live.removeAttribute(name);
    }
  }
  // A player reads its sources only once.
  if (changed.includes("src") && live.parentElement instanceof HTMLMediaElement) live.parentElement.load();
  return changed;
}

/**
 * Puts `nodes` between two neighbours, which a script may have wrapped in elements of its own.
 * @param {Element} parent
 * @param {ChildNode | undefined} previous
 * @param {ChildNode | undefined} following
 * @param {ChildNode[]} nodes
 */
function insertBetween(parent, previous, following, nodes) {
  if (nodes.length === 0) return;
  const fragment = document.createDocumentFragment();
  for (const node of nodes) fragment.append(node);
  let anchor = previous ?? following;
  const other = (previous && following) ?? null;
  while (anchor?.parentElement && anchor.parentElement !== parent && !anchor.parentElement.contains(other)) {
    anchor = anchor.parentElement;
  }
  if (!anchor) parent.append(fragment);
  else if (previous) anchor.after(fragment);
  else anchor.before(fragment);
}
