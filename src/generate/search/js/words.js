// Splits and folds text as `terms.rs` and `forms.rs` do.

/**
 * @typedef {object} Word
 * @property {string} form Folded, without the signs between its parts.
 * @property {Word[]} parts Empty unless it is like `read_file`, `readFile` or `import.meta`.
 */

const LONGEST_FORM = 32;
const PLAIN_LETTERS = "ßss æae œoe þth ðd đd ħh ıi łl øo ςσ ىي یي کك ةه ٱا ךכ םמ ןנ ףפ ץצ";
const PLAIN = new Map(PLAIN_LETTERS.split(" ").map((entry) => [entry[0], entry.slice(1)]));
const INVISIBLE = "\\u00ad\\u2060\\u200c-\\u200d";
const OPTIONAL_MARKS = "\\u0300-\\u036f\\u0591-\\u05c7\\u0610-\\u061a\\u064b-\\u065f\\u06d6-\\u06ed\\ufe00-\\ufe0f";
const OPTIONAL = new RegExp(`[${OPTIONAL_MARKS} ]|\\u0640|\\u0670|\\u093c|[${INVISIBLE}]`, "g");
const UNSPACED =
  "[\\u0e00-\\u0eff\\u1000-\\u1049\\u1100-\\u11ff\\u1780-\\u17d3\\u3005-\\u3007\\u3041-\\u309a\\u30a1-\\u30fa" +
  "\\u30fc-\\u30fe\\u3400-\\u9fff\\uac00-\\ud7af\\uf900-\\ufaff\\uff66-\\uff9f\\u{20000}-\\u{323af}]";
const LETTER = `(?:(?!${UNSPACED}|ʼ)[\\p{Alphabetic}\\p{M}\\p{N}_${INVISIBLE}])`;
const COMPOUND = `${LETTER}+(?:(?:[.-]|::)${LETTER}+)*`;
const SELECTOR = "[\\ufe00-\\ufe0f\\u{e0100}-\\u{e01ef}]";
const SELECTORS = new RegExp(SELECTOR, "gu");
const RUN = `(?:${UNSPACED}${SELECTOR}?)+`;
/** Its groups are a run of unspaced text, or the dashes of a flag, a compound and the sign that ends it. */
export const TOKENS = new RegExp(`(${RUN})|(--)?(${COMPOUND})(\\+\\+|#(?!${LETTER}))?`, "gu");
const [SIGN, NO_GAP] = ["[!$%&*+\\-./:<=>?@^|~]", "[^\\s\"'(),;[\\]`{}]"];
export const OPERATORS = new RegExp(`(?<!${NO_GAP})${SIGN}{2,3}?(?=(?:(?<!\\.)\\.)?(?!${NO_GAP}))`, "g");
export const BETWEEN_WORDS = /-|::|(?<!\d)\.|\.(?!\d)/;
export const BETWEEN_PARTS = /_+|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=[a-zA-Z])(?=\d+\.)/;
export const FLAG = "-";

/** @param {string} form */
export const withoutFlag = (form) => form.replace(/(?<=\w)-$/, "");

/** @param {string} text */
export function fold(text) {
  const letters = [...text.normalize("NFKD").toLowerCase().replace(OPTIONAL, "").normalize("NFC")];
  const plain = letters.map((letter) => PLAIN.get(letter) ?? letter).join("");
  const hiragana = plain.replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60));
  return [...hiragana].slice(0, LONGEST_FORM).join("");
}

/** @param {Word[]} parts @returns {Word} */
function joined(parts) {
  return parts.length === 1 ? parts[0] : { form: fold(parts.map((part) => part.form).join("")), parts };
}

/** @param {string} compound @param {string} sign What ends its form. @returns {Word} */
export function wordOf(compound, sign) {
  const words = compound.split(BETWEEN_WORDS).map((word) => {
    const parts = word.replace(/^v(?=\d+\.)/i, "").split(BETWEEN_PARTS).map(fold);
    return joined(parts.filter(Boolean).map((form) => ({ form, parts: [] })));
  });
  const { form, parts } = joined(words.filter((word) => word.form));
  return { form: form && fold(form + sign), parts };
}

/** Composes half-width kana, and syllables that are written in pieces, and drops variation selectors. @param {string} run */
export function composed(run) {
  const bare = run.replace(SELECTORS, "");
  return bare !== run || /[\u1100-\u11ff\uff66-\uff9f]|\u3099|\u309a/.test(run) ? bare.normalize("NFKC") : run;
}
