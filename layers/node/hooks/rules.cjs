// Runs the catalog's rules on a call's parameters, as the agent does. Each rule is first turned into functions.
"use strict";

const { formsKey, parse, remember } = require("./forms.cjs");

/**
 * @typedef {Record<string, any>} Rule
 * @typedef {{name: string, open?: boolean, rules?: Rule[]}} Operation
 * @typedef {{request: any, key?: string, value: any, groups?: Record<string, string>}} Scope Where a rule's paths start.
 * @typedef {import("./decider.cjs").Need} Need
 */

// JavaScript's dot stops at more characters than Go's.
const searcher = remember(
  (match) => new RegExp(match.replace(/\\.|\[(?:\\.|[^\]])*\]|\./g, (token) => (token === "." ? "[^\\n]" : token)), "g"),
);

/**
 * @param {any} value
 * @param {string} name
 */
function field(value, name) {
  if (typeof value !== "object" || value === null) return undefined;
  return name === "-1" && Array.isArray(value) ? value.at(-1) : value[name];
}

/**
 * @param {any} value
 * @returns {[string | undefined, any][]}
 */
function members(value) {
  if (Array.isArray(value)) return value.map((element) => [undefined, element]);
  return typeof value === "object" && value !== null && !ArrayBuffer.isView(value) ? Object.entries(value) : [];
}

/**
 * @param {any} request
 * @param {string} path
 */
function each(request, path) {
  /** @type {[string | undefined, any][]} */
  let found = [[undefined, request]];
  for (const step of path.split(".")) {
    found = found.flatMap(([key, value]) => (step === "*" ? members(value) : [[key, field(value, step)]]));
  }
  return found.filter(([, value]) => value != null).map(([key, value]) => ({ request, key, value, groups: undefined }));
}

/**
 * @param {string} path
 * @returns {(scope: Scope) => unknown}
 */
function follower(path) {
  if (path[0] === "#") return (scope) => scope.groups?.[path.slice(1)];
  // Most paths are one name.
  if (/^\w+$/.test(path)) return ({ value }) => (typeof value === "object" ? value[path] : undefined);
  const steps = path.split(".");
  return (scope) => {
    let value = scope.value;
    for (const step of steps) {
      if (step === "$") value = scope.request;
      else if (step === "@key") value = scope.key;
      else if (step !== "@") value = field(value, step);
    }
    return value;
  };
}

/**
 * The function gives the text at the first of the paths that has one.
 * @param {string} paths
 * @returns {(scope: Scope) => string}
 */
function reader(paths) {
  const followers = paths === "*" ? [] : paths.split("|").map(follower);
  return (scope) => {
    for (let i = 0; i < followers.length; i++) {
      const value = followers[i](scope);
      if (value != null && value !== "" && typeof value !== "object") return typeof value === "string" ? value : String(value);
    }
    return "";
  };
}

/**
 * @param {string} condition
 * @returns {(scope: Scope) => boolean}
 */
function tester(condition) {
  const equals = condition.indexOf("=");
  if (equals >= 0) {
    const [read, wanted] = [reader(condition.slice(0, equals)), condition.slice(equals + 1).toLowerCase()];
    return (scope) => read(scope).toLowerCase() === wanted;
  }
  const followers = condition.split("|").map(follower);
  return (scope) => {
    for (let i = 0; i < followers.length; i++) if ((followers[i](scope) ?? "") !== "") return true;
    return false;
  };
}

/**
 * The function gives nothing unless each of the template's paths has a text.
 * @param {string} [template]
 * @returns {(scope: Scope) => string}
 */
function filler(template = "") {
  const pieces = template.split(/\{([^}]*)\}/);
  const readers = pieces.filter((_piece, at) => at % 2 === 1).map(reader);
  if (readers.length === 1 && !pieces[0] && !pieces[2]) return readers[0];
  return (scope) => {
    let text = pieces[0];
    for (let i = 0; i < readers.length; i++) {
      const reading = readers[i](scope);
      if (!reading) return "";
      text += reading + pieces[2 * i + 2];
    }
    return text;
  };
}

/**
 * Decodes a part of a path, unless it is not well formed.
 * @param {string} text
 */
function unescaped(text) {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/**
 * Names a match's groups. Digits at the end of a name do not count.
 * @param {RegExpMatchArray} match
 * @param {(text: string) => string} decode
 */
function groupsOf(match, decode) {
  const given = Object.entries(match.groups ?? {}).filter(([, text]) => text);
  return Object.fromEntries(given.map(([name, text]) => [name.replace(/\d+$/, ""), decode(text)]));
}

/**
 * @param {Rule} rule
 * @param {string} text
 */
function search(rule, text) {
  const matches = Array.from(text.matchAll(searcher(rule.match)));
  if (!text || (matches.length > 0 && rule.negate)) return [];
  if (matches.length === 0) return rule.strict || rule.negate ? [{}] : [];
  return matches.map((match) => groupsOf(match, rule.unescape ? unescaped : String));
}

/**
 * @param {Rule} rule
 * @param {string[] | undefined} forms
 * @returns {(scope: Scope, later: boolean, needs: Need[]) => void}
 */
function applier(rule, forms) {
  const { action, alternatives, default: fallback = "" } = rule;
  const [when, unless] = [rule.when ?? [], rule.unless ?? []].map((/** @type {string[]} */ conditions) => conditions.map(tester));
  const [resourceIn, entityIn, searched] = [filler(rule.resource), filler(rule.entity), rule.from ? reader(rule.from) : undefined];
  // One call after another mostly names the same resource.
  let [reference, named] = ["", parse(forms, "")];
  /** @type {(scope: Scope, later: boolean, needs: Need[]) => void} */
  const add = (scope, later, needs) => {
    const text = resourceIn(scope) || fallback;
    if (later && !text) return;
    if (text !== reference) [reference, named] = [text, parse(forms, text)];
    const entity = entityIn(scope) || named.entity;
    needs.push({ action, alternatives, resource: named.resource, entity, account: named.account, region: named.region });
  };
  return (scope, later, needs) => {
    for (let i = 0; i < when.length; i++) if (!when[i](scope)) return;
    for (let i = 0; i < unless.length; i++) if (unless[i](scope)) return;
    if (!searched) add(scope, later, needs);
    else for (const groups of search(rule, searched(scope))) add({ ...scope, groups }, later, needs);
  };
}

/**
 * The function returns all that a call must be allowed. A later message of a stream need not name its resource again.
 * @param {string} vendor
 * @param {Operation} operation
 * @param {Record<string, string[]>} forms
 * @returns {(request: any, later: boolean) => Need[]}
 */
function compile(vendor, { open, rules = [] }, forms) {
  const compiled = rules.map((rule) => ({ path: rule.each, apply: applier(rule, forms[formsKey(vendor, rule.action)]) }));
  return (request, later) => {
    /** @type {Need[]} */
    const needs = [];
    const whole = { request, key: undefined, value: request, groups: undefined };
    for (let i = 0; i < compiled.length; i++) {
      const { path, apply } = compiled[i];
      if (!path) apply(whole, later, needs);
      else for (const scope of each(request, path)) apply(scope, false, needs);
    }
    // An empty or unreadable batch must not pass for one that needs nothing.
    return needs.length > 0 || open || later ? needs : [{ action: rules[0].action, ...parse([], "") }];
  };
}

/**
 * Returns every name that the rules read, and one that counts only as an entity. Some rules read what they do not name.
 * @param {Operation} operation
 */
function inputsOf({ rules = [] }) {
  if (rules.some((rule) => /^[*@$]/.test(rule.each))) return undefined;
  const entities = rules.map((rule) => (!rule.each && /^\{(\w+)\}$/.exec(rule.entity)?.[1]) || "");
  const paths = rules.flatMap(({ each, from, when = [], unless = [], resource = "", entity = "" }, at) => [
    ...[each, from, ...when, ...unless].map((path) => path?.split("=")[0]),
    ...((entities[at] ? resource : resource + entity).match(/\{[^}]*\}/g) ?? []),
  ]);
  const others = paths.join(" ").split(/[{}|. ]/);
  return { names: [...new Set([...entities, ...others])].filter(Boolean), open: entities.find((name) => name && !others.includes(name)) };
}

module.exports = { compile, inputsOf, unescaped };
