// What the site's catalogue offers for the thing that is being typed.

import { unclosedTags } from "./typing-context.js";

/** @typedef {import("./api.js").Site} Site */
/** @typedef {import("./api.js").Anchor} Anchor */
/** @typedef {import("./api.js").Prop} Prop */
/** @typedef {import("./typing-context.js").Typing} Typing */
/**
 * @typedef {object} Suggestion
 * @property {string} label
 * @property {string} detail
 * @property {string} text replaces what was typed
 * @property {RegExp} rest what it also replaces after the caret
 * @property {string} [ending] follows the text, unless `rest` finds a group `goesOn`, such as a link's title
 * @property {number} [stepsBack] from the end of that to where the caret goes, to type a value
 */
/**
 * @typedef {object} Catalogue
 * @property {Site} site
 * @property {string} name of the open page
 * @property {(name: string) => Promise<Anchor[]>} anchorsOf
 */

// Each takes only what is clearly a part of the same thing, and never the prose that follows.
const REST_OF_NAME = /^(?:[\w.-]*(?=\s*\/?>|\s+[\w:-]+=))?/;
const REST_OF_PROP = /^[\w:-]*(?=(?<goesOn>=))|^/;
const REST_OF_LINK = /^[^\s()]*(?:\)|(?=(?<goesOn> "[^"\n]*"\))))|^/;
const REST_OF_WIKILINK = /^[^\n[\]|]*(?:\]\]|(?=(?<goesOn>\|[^\n[\]]*\]\])))|^/;

/**
 * The best first.
 * @param {Typing} typing
 * @param {string} before the text up to the caret
 * @param {Catalogue} catalogue
 * @returns {Promise<Suggestion[]>}
 */
export async function suggest(typing, before, catalogue) {
  const { kind, typed, tag = "", given = [] } = typing;
  const { components } = catalogue.site;
  const props = componentNamed(tag, components)?.props ?? [];
  switch (kind) {
    case "tag":
      return startingWith(typed, components.map(suggestComponent));
    case "closing": {
      const open = unclosedTags(before).filter((name) => componentNamed(name, components));
      return startingWith(
        typed,
        open.map((label) => ({ label, detail: "", text: `${label}>`, rest: /^(?:[\w.-]*>)?/ })),
      );
    }
    case "prop": {
      const missing = props.filter(({ name }) => !given.includes(name));
      return startingWith(typed, missing.sort((a, b) => Number(b.isRequired) - Number(a.isRequired)).map(suggestProp));
    }
    case "value": {
      const prop = props.find(({ name }) => name === typing.prop);
      return prop ? startingWith(typed, suggestValues(prop, typing.quote ?? '"')) : [];
    }
    default:
      return suggestLinks(typing, catalogue);
  }
}

/**
 * `TabItem` and `tab-item` are one name. A single word in lower case is HTML.
 * @param {string} tag
 * @param {Site["components"]} components
 */
function componentNamed(tag, components) {
  const key = (/** @type {string} */ name) => name.replaceAll("-", "").toLowerCase();
  if (!/^[A-Z]|-/.test(tag)) return undefined;
  return components.find(({ name, aliases }) => [name, ...aliases].some((known) => key(known) === key(tag)));
}

/**
 * @param {string} typed
 * @param {Suggestion[]} suggestions
 */
function startingWith(typed, suggestions) {
  const found = suggestions.filter(({ label }) => label.toLowerCase().startsWith(typed.toLowerCase()));
  return found.sort((a, b) => Number(b.label === typed) - Number(a.label === typed));
}

/** @param {Site["components"][number]} component */
function suggestComponent({ name, description }) {
  // `note.html` is called as `<Note>`.
  const label = name.includes("-") ? name : name.charAt(0).toUpperCase() + name.slice(1);
  return { label, detail: description ?? "", text: label, rest: REST_OF_NAME };
}

/**
 * @param {Prop} prop
 * @returns {Suggestion}
 */
function suggestProp({ name, type, isRequired, values, description }) {
  const detail = [isRequired && "required", description ?? type].filter(Boolean).join(" · ");
  if (type === "boolean") return { label: name, detail, text: name, rest: REST_OF_PROP };
  const isExpression = ["number", "list", "map"].includes(type) || values.some((value) => typeof value !== "string");
  return { label: name, detail, text: name, ending: isExpression ? "={}" : '=""', rest: REST_OF_PROP, stepsBack: 1 };
}

/**
 * @param {Prop} prop
 * @param {string} quote
 */
function suggestValues(prop, quote) {
  const values = prop.type === "boolean" && prop.values.length === 0 ? [true, false] : prop.values;
  const end = quote === "{" ? "}" : quote;
  return values.map((value) => {
    const label = typeof value === "string" && quote !== "{" ? value : JSON.stringify(value);
    const text = (quote === "{" ? label : label.replaceAll(quote, `&#${quote.charCodeAt(0)};`)) + end;
    return { label, detail: value === prop.default ? "default" : "", text, rest: new RegExp(`^(?:[\\w.-]*${end})?`) };
  });
}

/**
 * @param {Typing} typing
 * @param {Catalogue} catalogue
 * @returns {Promise<Suggestion[]>}
 */
async function suggestLinks({ kind, typed }, { site, name, anchorsOf }) {
  const isWiki = kind === "wikilink" || kind === "embed";
  const [ending, rest] = isWiki ? ["]]", REST_OF_WIKILINK] : [")", REST_OF_LINK];
  const escape = (/** @type {string} */ text) => (isWiki ? text : text.replace(/[\s%()<>#?&:\\]/g, percentEncode));
  const [wanted, fragment] = (isWiki ? typed : decode(typed)).split("#");
  // A link counts from the file's place in the site, and a wikilink from its place in the content.
  const own = isWiki ? (site.pages.find((page) => page.name === name)?.path ?? "") : name;
  const pages = (kind === "image" ? [] : site.pages).map((page) => ({
    name: page.name,
    label: isWiki ? relative(own, page.path).replace(/\.md$/, "") : relative(own, page.name),
    detail: page.title,
  }));
  const images = (kind === "image" || kind === "embed" ? site.images : []).map((image) => ({
    name: image,
    label: relative(name, image),
    detail: "",
  }));
  const writable = [...images, ...pages].filter(({ label }) => !isWiki || !/[#|[\]]/.test(label));
  const targets = matching(wanted, writable);
  if (fragment === undefined) {
    const others = targets.filter((target) => target.name !== name);
    return others.map(({ label, detail }) => ({ label, detail, text: escape(label), ending, rest }));
  }
  const target = wanted ? targets[0] : { name, label: "" };
  const anchors = target ? await anchorsOf(target.name) : [];
  const headings = anchors.map(({ id, title }) => ({ id, label: `${target.label}#${id}`, detail: title }));
  return headings
    .filter(({ id, detail }) => `${id} ${detail}`.toLowerCase().includes(fragment.toLowerCase()))
    .map(({ id, label, detail }) => ({ label, detail, text: `${escape(target.label)}#${escape(id)}`, ending, rest }));
}

/**
 * Those with all the typed words in their path or title: the best fit first, and then the nearest.
 * @template {{label: string, detail: string}} Target
 * @param {string} typed
 * @param {Target[]} targets
 */
function matching(typed, targets) {
  const query = typed.toLowerCase().replace(/^\.\//, "");
  const words = query.split(" ");
  const ranked = targets.flatMap((target) => {
    const [path, title] = [target.label.toLowerCase(), target.detail.toLowerCase()];
    if (!words.every((word) => path.includes(word) || title.includes(word))) return [];
    const fileName = path.slice(path.lastIndexOf("/") + 1);
    const isStart = [path, fileName, title].some((text) => text.startsWith(query));
    return [{ target, fit: path === query ? 0 : isStart ? 1 : 2, distance: path.split("/").length }];
  });
  return ranked.sort((a, b) => a.fit - b.fit || a.distance - b.distance).map(({ target }) => target);
}

/**
 * The way from one file to another.
 * @param {string} from
 * @param {string} to
 */
function relative(from, to) {
  let folder = from.slice(0, from.lastIndexOf("/") + 1);
  let climb = "";
  while (!to.startsWith(folder)) {
    folder = folder.slice(0, folder.lastIndexOf("/", folder.length - 2) + 1);
    climb += "../";
  }
  return climb + to.slice(folder.length);
}

/** @param {string} sign */
function percentEncode(sign) {
  return { "(": "%28", ")": "%29" }[sign] ?? encodeURIComponent(sign);
}

/** @param {string} text */
function decode(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
