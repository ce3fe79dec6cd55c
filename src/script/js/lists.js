// QuickJS cannot be interrupted while one of its own methods walks a list, and a list of holes takes no memory:
// `new Array(4e9).join("")` would run for minutes. So a list too long for the budget of steps is refused at once.

/** @typedef {import("./globals.js").Host} Host */

const WALKING_METHODS = "concat copyWithin flat flatMap join reverse shift sort toLocaleString unshift";

/** @param {Host} host */
export function install({ mostSteps }) {
  /** @type {Record<string, any>} */
  const methods = Array.prototype;
  for (const name of WALKING_METHODS.split(" ")) {
    const walk = methods[name];
    /** @param {unknown[]} given */
    methods[name] = function (...given) {
      if (this?.length > mostSteps) throw new RangeError("out of steps");
      return Reflect.apply(walk, this, given);
    };
  }
}
