// Colours markdown, a line at a time. It is a guide for the eye; the preview shows what the text really means.

/** @typedef {"text" | "front" | "rule" | "fence" | "code" | "math" | "comment"} Context */
/** @typedef {[role: string, text: string]} Token */

/** Longer lines are generated text, and stay plain. */
const LONGEST_LINE = 5000;
const FENCE = /^[\s>]*(?:(?:[-*+]|\d+[.)]) +)?(`{3,}(?=[^`]*$)|~{3,})/;
const MARKERS = /^(?:\s*(?:>|(?:[-*+]|\d{1,9}[.)])(?: \[[ xX]\])?(?= |$)))*\s*/;

const INLINE = patternOf({
  escape: /\\[^\w\s]/,
  code: /(?<!`)(?<ticks>`+)(?!`).*?(?<!`)\k<ticks>(?!`)/,
  comment: /<!--.*?(?:-->|$)/,
  math: /\$\$.+?\$\$|\$(?=\S)[^$]*[^\s$]\$(?!\d)/,
  url: /(?<=\])\([^)]*\)|<https?:[^>\s]*>|\bhttps?:\/\/[^\s<>)]+/,
  tag: /<\/?[A-Za-z][\w.-]*(?:"[^"]*"|\{[^}]*\}|[^<>"{])*>?|(?<![\w:]):[a-z][\w-]*(?=[[{])|\{\{.*?\}\}/,
  link: /!?\[\[.*?\]\]|!?\[[^\]]*\](?=[([:])|\[[\^!][^\]]+\]/,
  strong: /\*\*(?=\S).+?\*\*|\b__(?=\S).+?__\b/,
  emphasis: /\*(?=[^\s*])[^*]*[^\s*]\*|\b_(?=\S)[^_]+_\b|~~.+?~~/,
  mark: /\|/,
});
const IN_TAG = patternOf({ string: /"[^"]*"|'[^']*'|\{.*?\}+/, key: /(?<=\s)[\w:-]+/ });
const IN_FRONT_MATTER = patternOf({ comment: /(?<!\S)#.*/, key: /(?<=^[\s-]*)[\w.-]+(?=\s*[:=])/, string: /"[^"]*"/ });

/** @param {Record<string, RegExp>} roles */
function patternOf(roles) {
  const groups = Object.entries(roles).map(([role, { source }]) => `(?<${role}>${source})`);
  return { roles: Object.keys(roles), expression: new RegExp(groups.join("|"), "g") };
}

/**
 * What each line lies in. This is all that one line's colours take from the others.
 * @param {string[]} lines
 * @returns {Context[]}
 */
export function contextsOf(lines) {
  /** @type {{inside: Context, last: Context, ends: (line: string) => boolean} | undefined} */
  let block;
  const first = lines.findIndex((line) => line.trim());
  return lines.map((line, index) => {
    if (block) {
      const { inside, last, ends } = block;
      if (!ends(line)) return inside;
      block = undefined;
      return last;
    }
    const bare = line.trim();
    const fence = line.length > LONGEST_LINE ? undefined : FENCE.exec(line)?.[1];
    if (index === first && (bare === "---" || bare === "+++")) {
      block = { inside: "front", last: "rule", ends: (other) => other.trim() === bare };
    } else if (fence) {
      const closing = new RegExp(`^[\\s>]*${fence}+\\s*$`);
      block = { inside: "code", last: "fence", ends: (other) => closing.test(other) };
    } else if (bare.startsWith("$$") && !bare.includes("$$", 2)) {
      block = { inside: "math", last: "math", ends: (other) => other.includes("$$") };
    } else if (bare.startsWith("<!--") && !bare.includes("-->")) {
      block = { inside: "comment", last: "comment", ends: (other) => other.includes("-->") };
    }
    return block?.last ?? "text";
  });
}

/**
 * The line in pieces, which joined are the line again.
 * @param {string} line
 * @param {Context} context
 * @returns {Token[]}
 */
export function tokensOf(line, context) {
  if (line.length > LONGEST_LINE || context === "code") return [["", line]];
  if (context === "front") return split(line, IN_FRONT_MATTER, "");
  if (context !== "text") return [[context, line]];
  if (/^\s*([-*_=])(?: *\1){2,}\s*$|^[\s|:-]*\|[\s|:-]*$/.test(line)) return [["rule", line]];
  const markers = MARKERS.exec(line)?.[0] ?? "";
  const rest = line.slice(markers.length);
  if (/^#{1,6}(?: |$)/.test(rest))
    return [
      ["mark", markers],
      ["heading", rest],
    ];
  if (/^(?:::|!!! )/.test(rest))
    return [
      ["mark", markers],
      ["tag", rest],
    ];
  const inline = split(rest, INLINE, "").flatMap((token) =>
    token[0] === "tag" ? split(token[1], IN_TAG, "tag") : [token],
  );
  return [["mark", markers], ...inline];
}

/**
 * @param {string} text
 * @param {ReturnType<typeof patternOf>} pattern
 * @param {string} otherRole for what the pattern does not match
 */
function split(text, { roles, expression }, otherRole) {
  /** @type {Token[]} */
  const tokens = [];
  let end = 0;
  for (const { 0: found, index, groups } of text.matchAll(expression)) {
    tokens.push([otherRole, text.slice(end, index)], [roles.find((role) => groups?.[role]) ?? "", found]);
    end = index + found.length;
  }
  tokens.push([otherRole, text.slice(end)]);
  return tokens;
}
