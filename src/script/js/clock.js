// Takes from the engine all that differs between machines and runs: the time, the zone, chance and the locale.

/** @typedef {import("./globals.js").Host} Host */

const FIELDS = ["FullYear", "Month", "Date", "Day", "Hours", "Minutes", "Seconds", "Milliseconds"];
const HAS_ZONE = /(\d\s*Z|\b(GMT|UTC?|[ECMP][SD]T)\b.*|:\d\d(\.\d+)?\s*[+-]\d\d:?\d\d)\s*$/i;

/** @param {Host} host */
export function install(host) {
  stopClock(host);
  useUniversalTime();
  seedRandom();
  warnOfLocales(host);
}

/** @param {Host} host */
function stopClock({ now }) {
  const { parse, UTC } = Date;
  /** @param {string} text */
  const parseAsUniversal = (text) => {
    if (HAS_ZONE.test(text) || /^[+-]?\d{4,6}(-\d\d){0,2}$/.test(text)) return parse(text);
    return parse(text + (/\dT\d/.test(text) ? "Z" : " GMT"));
  };
  Object.assign(Date, { now: () => now(), parse: parseAsUniversal });
  globalThis.Date = Date.prototype.constructor = new Proxy(Date, {
    apply: () => new Date().toString(),
    construct(native, parts, target) {
      let time = parts.length > 1 ? Reflect.apply(UTC, null, parts) : parts[0];
      if (parts.length === 0) time = now();
      return Reflect.construct(native, [typeof time === "string" ? parseAsUniversal(time) : time], target);
    },
  });
  const performance = {
    now: () => 0,
    get timeOrigin() {
      return now();
    },
  };
  Object.defineProperty(globalThis, "performance", { value: performance, writable: true });
}

function useUniversalTime() {
  /** @type {Record<string, any>} */
  const methods = Date.prototype;
  for (const field of FIELDS) {
    methods[`get${field}`] = methods[`getUTC${field}`];
    methods[`set${field}`] = methods[`setUTC${field}`];
  }
  /** @type {(pattern: string) => (this: Date) => string} */
  const spelled = (pattern) =>
    function () {
      return this.toUTCString().replace(/^(\w+), (\d+) (\w+) (\S+) (\S+) GMT$/, pattern);
    };
  methods.getTimezoneOffset = () => 0;
  methods.toDateString = methods.toLocaleDateString = spelled("$1 $3 $2 $4");
  methods.toTimeString = methods.toLocaleTimeString = spelled("$5 GMT+0000");
  methods.toString = methods.toLocaleString = spelled("$1 $3 $2 $4 $5 GMT+0000");
}

/** Lehmer's generator, whose products stay exact in a double. */
function seedRandom() {
  const modulus = 2 ** 31 - 1;
  let state = 20011;
  Math.random = () => (state = (state * 48271) % modulus) / modulus;
}

/** @param {Host} host */
function warnOfLocales(host) {
  /** @type {[Record<string, any>, string][]} */
  const methods = [
    [Number.prototype, "toLocaleString"],
    [Date.prototype, "toLocaleString"],
    [Date.prototype, "toLocaleDateString"],
    [Date.prototype, "toLocaleTimeString"],
  ];
  for (const [owner, name] of methods) {
    const plain = owner[name];
    owner[name] = function () {
      host.warn(`\`${name}\` knows no locale during the build`, new Error().stack ?? "");
      return plain.call(this);
    };
  }
}
