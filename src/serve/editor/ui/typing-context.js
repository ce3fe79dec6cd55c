// Tells from the text before the caret what is being typed: a tag, a prop, its value or a link.

/**
 * `typed` is the part of it that is there already. `tag`, `given` and `prop` are for what stands inside a tag,
 * and `quote` is the sign that opened a value.
 * @typedef {object} Typing
 * @property {"tag" | "closing" | "prop" | "value" | "link" | "image" | "wikilink" | "embed"} kind
 * @property {string} typed
 * @property {string} [tag]
 * @property {string[]} [given] the props that the tag has
 * @property {string} [prop]
 * @property {string} [quote]
 */

/** How far from the caret a tag may start or end. */
const REACH = 2000;
const VALUE = String.raw`"[^"]*"|'[^']*'|\{(?:[^{}]|\{[^{}]*\})*\}|[^\s"'{}<>]+`;
const PROP = String.raw`\s+([\w:-]+)(?:=(?:${VALUE}))?`;
const OPEN_TAG = new RegExp(
  String.raw`(?<!\\)<(?<tag>[A-Za-z][\w.-]*)(?<props>(?:${PROP})*)\s+` +
    String.raw`(?:(?<prop>[\w:-]+)=(?<quote>["'{])(?<value>(?:(?!\k<quote>)[^}\n])*)|(?<name>[\w:-]*))$`,
);
const FURTHER_PROPS = new RegExp(String.raw`^[\w:-]*((?:${PROP})*)\s*/?>`);

/**
 * @param {string} text
 * @param {number} caret
 * @returns {Typing | undefined}
 */
export function typingAt(text, caret) {
  const before = text.slice(Math.max(0, caret - REACH), caret);
  const line = before.slice(before.lastIndexOf("\n") + 1);
  if (isInCodeSpan(line)) return undefined;
  const wikilink = /(!?)(?<!\\)\[\[([^[\]|]*)$/.exec(line);
  if (wikilink) return { kind: wikilink[1] ? "embed" : "wikilink", typed: wikilink[2] };
  const link = /(!\[[^[\]]*)?(?<!\\)\]\(([^\s()<>:]*)$/.exec(line);
  if (link) return { kind: link[1] ? "image" : "link", typed: link[2] };
  const tag = /(?<!\\|\]\()<(\/?)([A-Za-z][\w.-]*|)$/.exec(line);
  if (tag) return { kind: tag[1] ? "closing" : "tag", typed: tag[2] };
  return typingInTag(before.slice(before.lastIndexOf("\n\n") + 1), text.slice(caret, caret + REACH));
}

/** @param {string} line up to the caret */
function isInCodeSpan(line) {
  return line.replace(/\\.|(`+)(?!`).*?(?<!`)\1(?!`)/g, "").includes("`");
}

/**
 * @param {string} before
 * @param {string} after
 * @returns {Typing | undefined}
 */
function typingInTag(before, after) {
  const { tag, props, prop, quote, value, name } = OPEN_TAG.exec(before)?.groups ?? {};
  if (!tag) return undefined;
  if (prop) return { kind: "value", typed: value, tag, prop, quote };
  const all = props + (FURTHER_PROPS.exec(after)?.[1] ?? "");
  return { kind: "prop", typed: name, tag, given: [...all.matchAll(new RegExp(PROP, "g"))].map((found) => found[1]) };
}

/**
 * The tags that are open at the end of a text, the innermost first.
 * @param {string} text
 */
export function unclosedTags(text) {
  /** @type {string[]} */
  const open = [];
  const tags = /<(\/?)([A-Za-z][\w.-]*)(?=[\s/>])(?:"[^"\n]*"|[^<>"])*?(\/?)>/g;
  for (const [, isClosing, name, isEmpty] of text.matchAll(tags)) {
    if (isClosing && open.includes(name)) open.length = open.lastIndexOf(name);
    else if (!isClosing && !isEmpty) open.push(name);
  }
  return [...new Set(open.reverse())];
}
