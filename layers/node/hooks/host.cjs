// What the hooks take from the process: its environment at start-up, its built-in modules and its stack.
"use strict";

const environment = { ...process.env };

const builtins = {
  child_process: () => require("child_process"),
  crypto: () => require("crypto"),
  http: () => require("http"),
  module: () => require("module"),
  stream: () => require("stream"),
};

/**
 * A bundle in ES module format may have no require.
 * @param {keyof typeof builtins} name
 * @returns {any}
 */
function builtin(name) {
  return process.getBuiltinModule?.(name) ?? builtins[name]();
}

/**
 * Writes one line, whatever a call's names hold.
 * @param {string} message
 */
function warn(message) {
  process.stderr.write(`alps: ${JSON.stringify(message).slice(1, -1)}\n`);
}

/**
 * Reports whether this is the first copy of the hooks to come to a part of an SDK.
 * @param {object} target
 */
function claim(target) {
  const mark = Symbol.for("alps.hooks");
  return !Object.hasOwn(target, mark) && Reflect.defineProperty(target, mark, { value: true });
}

/**
 * Loads a module at the first call, so that a function pays for the hooks only when it uses them.
 * @template T
 * @param {() => T} load
 */
function once(load) {
  /** @type {T | undefined} */
  let loaded;
  return () => (loaded ??= load());
}

/** Captures the stack. Its text is made only if it is read. */
function trace() {
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, "stackTraceLimit", 64);
  const error = new Error();
  Reflect.set(Error, "stackTraceLimit", limit);
  return error;
}

/**
 * Reads the function's own line from a trace, and whether an SDK makes the call to get credentials.
 * @param {Error} error
 */
function caller(error) {
  const frames = String(error.stack).matchAll(/^ +at (?:async )?(?:.*? \()?(?:file:\/\/)?(.+):(\d+):\d+\)?$/gm);
  // In a bundle without a source map, that file holds the function too, and no line can be told.
  let hooks;
  for (const [, file, line] of Array.from(frames)) {
    hooks ??= file;
    if (/node_modules.(@aws-sdk.(credential-provider|nested-clients)|aws-sdk.lib.credentials.\w)/.test(file)) {
      return { site: "", housekeeping: true };
    }
    if (file !== hooks && !/^node:|node_modules|alps_hooks/.test(file)) {
      const folder = `${process.cwd()}/`;
      return { site: `${file.startsWith(folder) ? file.slice(folder.length) : file}:${line}`, housekeeping: false };
    }
  }
  return { site: "", housekeeping: false };
}

module.exports = { environment, builtin, warn, claim, once, trace, caller };
