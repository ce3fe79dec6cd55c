// What libraries expect of any JavaScript host. There is no `window`, so that they take this for a server.

/**
 * @typedef {object} Host
 * @property {() => number} now Each call counts as a read of the clock.
 * @property {number} mostSteps
 * @property {(message: string, stack: string) => void} warn
 * @property {(text: string, base: string | undefined) => string[] | undefined} parseUrl
 */

const LOG_METHODS = "assert count debug dir error group groupCollapsed groupEnd info log table time timeEnd trace warn";
const TIMERS = "setTimeout clearTimeout setInterval clearInterval";

/** @param {Host} host */
export function install(host) {
  const nothing = () => 0;
  /** @param {string} names */
  const doingNothing = (names) => Object.fromEntries(names.split(" ").map((name) => [name, nothing]));
  Object.assign(Error, { stackTraceLimit: 64 });
  Object.assign(globalThis, doingNothing(TIMERS), {
    console: doingNothing(LOG_METHODS),
    MessageChannel: class {
      port1 = doingNothing("postMessage close");
      port2 = doingNothing("postMessage close");
    },
    TextEncoder: class {
      encode(text = "") {
        return Uint8Array.from(unescape(encodeURIComponent(text)), (byte) => byte.charCodeAt(0));
      }
    },
    TextDecoder: class {
      decode(bytes = new Uint8Array()) {
        return decodeURIComponent(escape(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join("")));
      }
    },
    structuredClone: copy,
    URL: urlClass(host),
    URLSearchParams: Query,
  });
}

/**
 * @param {unknown} value
 * @returns {unknown}
 */
function copy(value) {
  if (value instanceof Date) return new Date(value);
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, copy(item)]));
  if (value instanceof Set) return new Set([...value].map(copy));
  if (Array.isArray(value)) return value.map(copy);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)]));
}

/** @param {string} text */
const decode = (text) => text.replaceAll("+", " ").replace(/(%[0-7][\da-f]|%[c-f][\da-f](%[89ab][\da-f])+)+/gi, decodeURIComponent);
/** @param {string} text */
const encode = (text) => encodeURIComponent(text).replace(/[!'()~]/g, escape).replaceAll("~", "%7E").replaceAll("%20", "+");

class Query {
  /** @type {string[][]} */
  #pairs;
  #changed;

  /**
   * @param {string | Iterable<string[]> | Record<string, string>} given
   * @param {(text: string) => void} [changed]
   */
  constructor(given = "", changed) {
    this.#changed = changed;
    if (typeof given === "string") {
      const parts = given.replace(/^\?/, "").split("&").filter(Boolean);
      this.#pairs = parts.map((part) => [part.split("=")[0], part.split("=").slice(1).join("=")].map(decode));
    } else {
      const pairs = Symbol.iterator in given ? [...given] : Object.entries(given);
      this.#pairs = pairs.map((pair) => pair.map(String));
    }
  }

  /** @param {string[][]} pairs */
  #become(pairs) {
    this.#pairs = pairs;
    this.#changed?.(this.toString());
  }

  /** @param {string} name */
  getAll(name) {
    return this.#pairs.filter(([key]) => key === name).map(([, value]) => value);
  }

  /** @param {string} name */
  get(name) {
    return this.getAll(name)[0] ?? null;
  }

  /** @param {string} name */
  has(name) {
    return this.get(name) !== null;
  }

  /** @type {(name: string, value: unknown) => void} */
  append(name, value) {
    this.#become([...this.#pairs, [name, String(value)]]);
  }

  /** @param {string} name */
  delete(name) {
    this.#become(this.#pairs.filter(([key]) => key !== name));
  }

  /** @type {(name: string, value: unknown) => void} */
  set(name, value) {
    const first = this.#pairs.findIndex(([key]) => key === name);
    const others = this.#pairs.filter(([key]) => key !== name);
    this.#become(others.toSpliced(first < 0 ? others.length : first, 0, [name, String(value)]));
  }

  entries() {
    return this.#pairs.values();
  }

  [Symbol.iterator]() {
    return this.entries();
  }

  toString() {
    return this.#pairs.map((pair) => pair.map(encode).join("=")).join("&");
  }
}

/** @param {Host} host */
function urlClass({ parseUrl }) {
  /** @type {(text: unknown, base?: unknown) => string[] | undefined} */
  const parse = (text, base) => parseUrl(String(text), base === undefined ? base : String(base));
  return class URL {
    /** @type {(text: unknown, base?: unknown) => boolean} */
    static canParse = (text, base) => Boolean(parse(text, base));

    /**
     * @param {unknown} text
     * @param {unknown} [base]
     */
    constructor(text, base) {
      const parts = parse(text, base);
      if (!parts) throw new TypeError(`Invalid URL: ${text}`);
      const [protocol, username, password, hostname, port, pathname, search, hash] = parts;
      this.protocol = protocol;
      this.username = username;
      this.password = password;
      this.hostname = hostname;
      this.port = port;
      this.pathname = pathname;
      this.search = search;
      this.hash = hash;
    }

    get host() {
      return this.port ? `${this.hostname}:${this.port}` : this.hostname;
    }

    get origin() {
      return this.host ? `${this.protocol}//${this.host}` : "null";
    }

    get searchParams() {
      return new Query(this.search, (text) => (this.search = text && `?${text}`));
    }

    get href() {
      const user = this.password ? `${this.username}:${this.password}` : this.username;
      const start = this.host || this.protocol === "file:" ? `//${user && `${user}@`}${this.host}` : "";
      const rest = this.search.replace(/^[^?]/, "?$&") + this.hash.replace(/^[^#]/, "#$&");
      return this.protocol + start + this.pathname + rest;
    }

    toString() {
      return this.href;
    }

    toJSON() {
      return this.href;
    }
  };
}
