// The decision. It passes the same vectors as the agent's.
"use strict";

const { formsKey, parse } = require("./forms.cjs");

/**
 * @typedef {import("./forms.cjs").Name & {action: string, alternatives?: string[]}} Need
 * @typedef {Record<string, string | undefined>} Values
 * @typedef {Record<string, string[]>} Forms
 * @typedef {{permissions: Record<string, string>[] | null, pinned?: Values, defaults?: Values, forms?: Forms}} Allowlist
 * @typedef {string[]} Glob The text between a pattern's wildcards.
 * @typedef {{action: string, resource: Glob, entity: Glob, account: Glob, region: Glob}} Grant
 */

const levels = ["service", "resource", "action", "entity", "location", "granted"];
const [noService, noResource, noAction, noEntity, noLocation, granted] = [0, 1, 2, 3, 4, 5];

// Stands for * in bound text, where a real asterisk is literal. No variable can hold it.
const wildcard = "\0";

/**
 * @param {string | undefined} pattern
 * @param {Values} values
 * @param {string[]} unset
 */
function bind(pattern, values, unset) {
  return (pattern ?? "").replace(/\\([^])|\$\{([^}]+)\}|\*/g, (_part, escaped, variable) => {
    if (variable === undefined) return escaped ?? wildcard;
    const value = values[variable];
    if (typeof value === "string" && !value.includes(wildcard)) return value;
    unset.push(variable);
    return "";
  });
}

/**
 * Takes the leftmost place for each piece, which never needs undoing.
 * @param {Glob} glob
 * @param {string} name
 */
function matches(glob, name) {
  const last = glob.length - 1;
  if (last === 0) return name === glob[0];
  if (!name.startsWith(glob[0])) return false;
  let at = glob[0].length;
  for (let i = 1; i < last; i++) {
    at = name.indexOf(glob[i], at);
    if (at < 0) return false;
    at += glob[i].length;
  }
  return name.length - glob[last].length >= at && name.endsWith(glob[last]);
}

/** @type {(glob: Glob, value: string) => boolean} */
const admits = (glob, value) => !value || matches(glob, value);

/** @type {(grant: Grant, need: Need) => number} */
function reach(grant, need) {
  if (!matches(grant.resource, need.resource)) return noResource;
  if (grant.action !== need.action && !need.alternatives?.includes(grant.action)) return noAction;
  if (!matches(grant.entity, need.entity)) return noEntity;
  return admits(grant.account, need.account) && admits(grant.region, need.region) ? granted : noLocation;
}

/** Allows what any of the allowlists does, with their variables bound to the environment. */
class Decider {
  /**
   * @param {Allowlist[]} allowlists
   * @param {Values} environment
   */
  constructor(allowlists, environment) {
    /** @type {Map<string, Grant[]>} */
    this.services = new Map();
    /** @type {string[]} */
    this.unset = [];
    for (const { permissions, pinned, defaults = {}, forms } of allowlists) {
      const values = { ...defaults, ...environment, ...pinned };
      // Some code takes an empty value as it is, and some falls back to the default, so both count.
      const fallbacks = Object.entries(defaults).filter(([name]) => !values[name]);
      for (const binding of fallbacks.length > 0 ? [values, { ...values, ...Object.fromEntries(fallbacks) }] : [values]) {
        for (const permission of permissions ?? []) this.add(permission, binding, forms ?? {});
      }
    }
    this.unset = Array.from(new Set(this.unset)).sort();
  }

  /**
   * @param {Record<string, string>} permission
   * @param {Values} values
   * @param {Forms} forms
   */
  add(permission, values, forms) {
    const key = formsKey(permission.vendor, permission.action);
    const unsetBefore = this.unset.length;
    /** @param {string} field */
    const bound = (field) => bind(permission[field], values, this.unset);
    const named = parse(forms[key], bound("resource"));
    const grant = {
      action: permission.action,
      resource: named.resource.split(wildcard),
      entity: (bound("entity") || named.entity).split(wildcard),
      account: (bound("account") || named.account || wildcard).split(wildcard),
      region: (bound("region") || named.region || wildcard).split(wildcard),
    };
    const grants = this.services.get(key) ?? [];
    // An empty name would match the calls whose resource is not known.
    if (named.resource && this.unset.length === unsetBefore) grants.push(grant);
    this.services.set(key, grants);
  }

  /**
   * Returns the deepest level that any permission reaches.
   * @param {string} vendor
   * @param {Need} need
   */
  decide(vendor, need) {
    const grants = this.grantsFor(vendor, need.action);
    if (!grants) return noService;
    let level = noResource;
    for (let i = 0; i < grants.length && level !== granted; i++) level = Math.max(level, reach(grants[i], need));
    return level;
  }

  /**
   * Returns a start of the need's entity after which anything would be granted too.
   * @param {string} vendor
   * @param {Need} need
   */
  openStart(vendor, need) {
    const isOpen = (/** @type {Grant} */ grant) => grant.entity.length === 2 && !grant.entity[1] && reach(grant, need) === granted;
    return this.grantsFor(vendor, need.action)?.find(isOpen)?.entity[0];
  }

  /**
   * @param {string} vendor
   * @param {string} action
   */
  grantsFor(vendor, action) {
    return this.services.get(formsKey(vendor, action));
  }
}

module.exports = { Decider, levels, granted };
