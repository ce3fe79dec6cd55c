// Loads the modules of another tool's configuration. Its own files are run. A package is a stand-in that takes
// any use and remembers its call, and Node's modules can only read the repository, whose top is `/`.
//
// A configuration that asks for an environment variable, or branches on what a package gives, is run again with other
// answers. That shows which of its values depend on them.

/**
 * @typedef {object} Host
 * @property {(path: string) => string | undefined} read
 * @property {(folder: string) => string[] | undefined} list
 * @property {(path: string, text: string) => (...given: unknown[]) => Promise<void>} compile
 */
/** @typedef {{ module: { exports: any }, done?: Promise<void>, isLoading: boolean }} Loaded */
/**
 * The answers of one further run: `word` for one variable, for all of them, or in the place of what packages give.
 * @typedef {{ of: "variable" | "variables" | "packages", name?: string, word?: string }} Trial
 */

/** Stands in a text for a part that is not known. */
const UNKNOWN = "\ufdd1";
const ENDINGS = ["", ".ts", ".mts", ".js", ".mjs", ".cjs", ".cts", ".json", "/index.ts", "/index.js", "/index.mjs"];
const DEEPEST = 60;
/** What a variable is tried with, beside the texts that the configuration compares anything to. */
const USUAL_WORDS = ["true", "1", "production"];
const MOST_WORDS = 40;

/** @type {WeakMap<object, { $package: string, $arguments?: unknown[] }>} */
const standIns = new WeakMap();

/**
 * @param {string} $package
 * @param {string} name What was asked of it last.
 * @param {unknown[]} [$arguments]
 * @returns {any}
 */
function standIn($package, name = "", $arguments = undefined) {
  const inner = () => standIn($package);
  const proxy = new Proxy(function () {}.bind(null), {
    get(_, key) {
      if (key === Symbol.toPrimitive) return () => UNKNOWN;
      if (key === Symbol.iterator) return () => [inner()].values();
      return typeof key === "symbol" || key === "then" ? undefined : standIn($package, key);
    },
    // What only gives a configuration its type, or adds a plugin to it, gives it back.
    apply: (_, __, given) => (/^(define|with)[A-Z]|^mergeConfig$/.test(name) ? given.reduce(merge) : standIn($package, "", given)),
    construct: inner,
    // Spreading it leaves a trace.
    ownKeys: () => ["$spread"],
    getOwnPropertyDescriptor: (_, key) => (key === "$spread" ? { enumerable: true, configurable: true } : undefined),
  });
  standIns.set(proxy, { $package, $arguments });
  return proxy;
}

/** @type {(first: any, second: any) => any} */
function merge(first, second) {
  const isMap = (/** @type {unknown} */ value) => value?.constructor === Object;
  if (Array.isArray(first) && Array.isArray(second)) return [...first, ...second];
  // A part that has failed may have held anything.
  const failed = [first, second].find((value) => standIns.get(value)?.$package === "");
  if (failed && [first, second].some(isMap)) return { ...first, ...second, $spread: failed };
  if (Array.isArray(first) && standIns.has(second)) return [...first, second];
  if (Array.isArray(second) && standIns.has(first)) return [first, ...second];
  if (!isMap(first) || !isMap(second)) return isMap(first) ? first : (second ?? first);
  return { ...first, ...Object.fromEntries(Object.keys(second).map((key) => [key, merge(first[key], second[key])])) };
}

/** @param {unknown[]} parts */
function join(...parts) {
  const [whole, kept] = [parts.map(String).filter(Boolean).join("/"), /** @type {string[]} */ ([])];
  for (const part of whole.split("/")) {
    if (part === ".." && kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else if (part !== "" && part !== ".") kept.push(part);
  }
  return (whole.startsWith("/") ? "/" : "") + kept.join("/") || ".";
}

/** @param {unknown} url */
const pathOf = (url) => (String(url).startsWith("file://") ? decodeURIComponent(String(url).slice(7)) : String(url));

/**
 * @param {Host} host
 * @param {string} folder The current one.
 * @param {object} env
 * @returns {Record<string, any>}
 */
function modulesOfNode(host, folder, env) {
  /** @param {unknown[]} parts */
  const resolve = (...parts) => join(...[folder, ...parts.map(pathOf)].reduceRight(untilAbsolute, []));
  /** @type {(parts: string[], part: string) => string[]} */
  const untilAbsolute = (parts, part) => (parts[0]?.startsWith("/") ? parts : [part, ...parts]);
  /** @param {string} path */
  const extname = (path) => /(?<=[^/])\.[^./]*$/.exec(path)?.[0] ?? "";
  const basename = (path = "", ending = "") => path.split("/").at(-1)?.replace(ending, "") ?? "";
  /** @param {string} path */
  const dirname = (path) => join(path, "..");
  /** @type {(from: string, to: string) => string} */
  const relative = (from, to) =>
    `${resolve(to)}/`.startsWith(`${resolve(from)}/`.replace("//", "/"))
      ? resolve(to).slice(resolve(from).length).replace(/^\//, "")
      : join("..", relative(dirname(resolve(from)), to));
  /** @param {string} path */
  const parse = (path) => ({ dir: dirname(path), base: basename(path), ext: extname(path), name: basename(path, extname(path)) });
  /** @type {<T>(found: T | undefined, path: unknown) => T} */
  const needed = (found, path) => {
    if (found === undefined) throw new Error(`\`${resolve(path).slice(1)}\` cannot be read`);
    return found;
  };
  /** @param {unknown} path */
  const isFolder = (path) => host.list(resolve(path).slice(1)) !== undefined;
  /** @param {string} path */
  const statSync = (path) => ({ name: basename(path), isDirectory: () => isFolder(path), isFile: () => !isFolder(path) });
  /** @param {unknown} path */
  const readFileSync = (path) => needed(host.read(resolve(path).slice(1)), path);
  /** @type {(path: unknown, options?: { withFileTypes?: boolean }) => unknown[]} */
  const readdirSync = (path, options) =>
    needed(host.list(resolve(path).slice(1)), path).map((name) => (options?.withFileTypes ? statSync(resolve(path, name)) : name));
  /** @param {unknown} path */
  const existsSync = (path) => isFolder(path) || host.read(resolve(path).slice(1)) !== undefined;
  const promises = { readFile: readFileSync, readdir: readdirSync, stat: statSync };
  const path = { join, resolve, relative, extname, basename, dirname, parse, normalize: join, sep: "/" };
  return {
    fs: { readFileSync, readdirSync, existsSync, statSync, lstatSync: statSync, promises },
    "fs/promises": promises,
    path: { ...path, posix: path },
    url: { URL, fileURLToPath: pathOf, pathToFileURL: (/** @type {string} */ file) => new URL(`file://${resolve(file)}`) },
    process: { env, argv: [], platform: "linux", versions: {}, cwd: () => folder },
  };
}

class Loader {
  /** @type {Map<string, Loaded>} */
  loaded = new Map();
  /** @type {{ file: string, line: number, message: string }[]} */
  mishaps = [];
  /** @type {Set<string>} The environment variables that have been asked for. */
  variables = new Set();
  words = new Set(USUAL_WORDS);
  hasTestedPackage = false;

  /**
   * @param {Host} host
   * @param {string} folder
   * @param {Trial} [trial]
   */
  constructor(host, folder, trial) {
    this.host = host;
    this.trial = trial;
    this.node = modulesOfNode(host, folder, this.environment({ NODE_ENV: "production" }));
  }

  /** @param {Record<string, unknown>} known */
  environment(known) {
    /** @type {(_: unknown, name: string | symbol) => unknown} */
    const get = (_, name) => {
      if (typeof name === "symbol" || name in known || name === "then") return Reflect.get(known, name);
      this.variables.add(name);
      return this.trial?.of === "variables" || this.trial?.name === name ? this.trial.word : undefined;
    };
    return new Proxy(known, { get, has: (_, name) => get(_, name) !== undefined });
  }

  /** @param {any} value One that a condition or a comparison looks at. */
  tested(value) {
    if (!standIns.has(value) && !(typeof value === "string" && value.includes(UNKNOWN))) return value;
    this.hasTestedPackage = true;
    return this.trial?.of === "packages" ? this.trial.word : value;
  }

  /** The further runs that this one calls for. */
  trials() {
    const words = [...this.words].slice(0, MOST_WORDS);
    /** @type {Trial[]} */
    const trials = [...this.variables].map((name) => ({ of: "variable", name, word: USUAL_WORDS[0] }));
    for (const word of this.variables.size > 0 ? words : []) trials.push({ of: "variables", word });
    for (const word of this.hasTestedPackage ? [undefined, ...words] : []) trials.push({ of: "packages", word });
    return trials;
  }

  /** @type {(file: string, calls: Record<string, unknown[]>) => Promise<unknown>} */
  async exported(file, calls) {
    Object.assign(globalThis, { process: this.node.process });
    let value = pick(await this.exportsOf(file, "/"), "default");
    if (typeof value === "function" && !standIns.has(value)) value = await value({ command: "build", mode: "production" });
    const result = await plain(value, calls, "", 0);
    return JSON.stringify(result) === "{}" ? null : (result ?? null);
  }

  /** @type {(file: string, line: number, error: any) => any} */
  fail(file, line, error) {
    this.mishaps.push({ file: file.slice(1), line, message: String(error?.message ?? error).replaceAll(UNKNOWN, "…") });
    return standIn("");
  }

  /** @type {(request: string, importer: string) => Loaded} */
  load(request, importer) {
    /** @param {unknown} exports */
    const given = (exports) => ({ module: { exports }, isLoading: false });
    const name = request.replace(/^node:/, "");
    if (name === "module") return given({ createRequire: () => this.requireIn(importer) });
    if (Object.hasOwn(this.node, name)) return given(this.node[name]);
    if (!/^[./]/.test(request)) return given(this.ownManifest(request, importer) ?? standIn(request));
    const stem = this.node.path.resolve(importer, "..", request);
    // TypeScript names its own files as JavaScript.
    const candidates = [...ENDINGS.map((ending) => stem + ending), stem.replace(/js$/, "ts")];
    const file = candidates.find((path) => this.host.read(path.slice(1)) !== undefined);
    if (file === undefined) return given(this.fail(importer, 1, `\`${request}\` cannot be found`));
    return /\.([cm]?[jt]s|json)$/.test(file) ? (this.loaded.get(file) ?? this.run(file)) : given(standIn(request));
  }

  /** A repository's documentation may ask the repository's own package for its version. */
  ownManifest(request = "", importer = "") {
    if (!request.endsWith("/package.json")) return undefined;
    for (let folder = importer; folder !== "/"; ) {
      folder = this.node.path.dirname(folder);
      const manifest = JSON.parse(this.host.read(join(folder, "package.json").slice(1)) ?? "{}");
      if (`${manifest.name}/package.json` === request) return manifest;
    }
    return undefined;
  }

  /** @param {string} file */
  requireIn(file) {
    /** @param {string} request */
    const resolve = (request) => (request.startsWith(".") ? join(file, "..", request) : standIn(request));
    return Object.assign((/** @type {string} */ request) => this.load(request, file).module.exports, { resolve });
  }

  /** @param {string} file */
  run(file) {
    /** @type {Loaded} */
    const loaded = { module: { exports: {} }, isLoading: true };
    const [text, dirname] = [this.host.read(file.slice(1)) ?? "", this.node.path.dirname(file)];
    /** @type {(line: number, error: unknown) => unknown} */
    const fail = (line, error) => this.fail(file, line, error);
    /** @type {(line: number, work: () => unknown) => unknown} */
    const guard = (line, work) => {
      try {
        return work();
      } catch (error) {
        return fail(line, error);
      }
    };
    /** @type {(request: string, name: string) => Promise<unknown>} */
    const load = async (request, name) => pick(await this.exportsOf(request, file), name);
    const loadAll = async (request = "") => {
      const all = await load(request, "*");
      return standIns.has(Object(all)) ? all : { default: all, ...Object(all) };
    };
    const env = this.environment({ MODE: "production", PROD: true, DEV: false });
    const meta = { url: `file://${file}`, dirname, filename: file, env };
    const tested = (/** @type {unknown} */ value) => this.tested(value);
    const compares = (/** @type {string[]} */ words) => words.forEach((word) => this.words.add(word));
    this.loaded.set(file, loaded);
    try {
      if (file.endsWith(".json")) loaded.module.exports = JSON.parse(text);
      else {
        const given = [loaded.module.exports, loaded.module, this.requireIn(file), dirname, file];
        loaded.done = this.host.compile(file, text)(...given, { fail, guard, load, loadAll, meta, tested, compares });
      }
    } catch (/** @type {any} */ error) {
      loaded.module.exports = fail(error?.line ?? 1, error);
    }
    return loaded;
  }

  /** @type {(request: string, importer: string) => Promise<any>} */
  async exportsOf(request, importer) {
    const loaded = this.load(request, importer);
    // Only the first to ask waits, so that a circle of imports ends.
    if (loaded.isLoading) {
      loaded.isLoading = false;
      await loaded.done;
    }
    return loaded.module.exports;
  }
}

/** @type {(exports: any, name: string) => unknown} */
function pick(exports, name) {
  const isWhole = name === "*" || (name === "default" && (standIns.has(Object(exports)) || !("default" in Object(exports))));
  return isWhole ? exports : exports?.[name];
}

/**
 * A value as JSON. A function is called only if `calls` has arguments for its key.
 * @type {(value: any, calls: Record<string, unknown[]>, key: string, depth: number) => Promise<unknown>}
 */
async function plain(value, calls, key, depth) {
  const inner = (/** @type {unknown} */ item, name = "") => plain(item, calls, name, depth + 1);
  const all = (/** @type {unknown[]} */ items) => Promise.all(items.map((item) => inner(item)));
  value = await value;
  const origin = standIns.get(Object(value));
  if (origin) return { $package: origin.$package, $arguments: origin.$arguments && (await all(origin.$arguments)) };
  if (depth > DEEPEST || (typeof value === "string" && value.includes(UNKNOWN))) return { $package: "" };
  if (typeof value === "function") {
    const attempt = async (/** @type {unknown} */ given) => value(given);
    const tried = (Object.hasOwn(calls, key) ? calls[key] : []).map((given) => attempt(given).catch(() => standIn("")));
    return { $results: await all(tried), $source: String(value) };
  }
  if (value instanceof URL) return value.href;
  if (Array.isArray(value)) return all(value);
  if (typeof value !== "object" || value === null) return typeof value === "bigint" ? String(value) : value;
  const entries = Object.entries(value).map(async ([name, item]) => [name, await inner(item, name)]);
  return Object.fromEntries(await Promise.all(entries));
}

/** @type {(host: Host, file: string, calls: string) => Promise<string>} */
export async function evaluate(host, file, calls) {
  // A configuration in a hidden folder is run from the folder above that.
  const folder = join("/", file.replace(/(^|\/)\..*|[^/]*$/, ""));
  /** @type {Record<string, ReturnType<Host["compile"]>>} */
  const compiled = {};
  /** @type {Host} */
  const once = { ...host, compile: (path, text) => (compiled[path] ??= host.compile(path, text)) };
  const loader = new Loader(once, folder);
  const value = await loader.exported(`/${file}`, JSON.parse(calls));
  const [seen, variants] = [new Set([JSON.stringify(value)]), /** @type {object[]} */ ([])];
  for (const trial of loader.trials()) {
    const again = new Loader(once, folder, trial);
    const other = await again.exported(`/${file}`, JSON.parse(calls)).catch(() => null);
    // With answers that make it fail, its own tool would publish nothing.
    if (other === null || Object(other).$package === "" || seen.has(JSON.stringify(other))) continue;
    seen.add(JSON.stringify(other));
    const names = trial.name ? [trial.name] : [...again.variables];
    const cause = trial.of === "packages" ? "a package" : `the environment (\`${names.join("`, `")}\`)`;
    variants.push({ cause, value: other });
  }
  return JSON.stringify({ value, variants, mishaps: loader.mishaps });
}
