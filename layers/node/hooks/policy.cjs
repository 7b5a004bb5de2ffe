// A policy document, embedded or from the agent: allowlists, and the catalog's rules for them.
"use strict";

const { Decider, granted } = require("./decider.cjs");
const { remember } = require("./forms.cjs");
const { warn } = require("./host.cjs");
const { compile, inputsOf } = require("./rules.cjs");

/**
 * @typedef {object} Call An SDK call as the catalog sees it.
 * @property {string} vendor
 * @property {string} service
 * @property {string} operation
 * @property {import("./decider.cjs").Need[] | null} needs Null if the policy has no rules for the call.
 * @property {{names: string[], open?: string}} [inputs] The parameters that the rules read.
 */

const schema = "alps.hooks/v1";

// By the level that failed.
const explanations = [
  "has nothing for this service",
  "does not have this resource",
  "does not have this action on the resource",
  "does not cover this part of the resource",
  "has this resource in another account or region",
];

/** Drops case and punctuation, in which the SDKs' names differ. */
const fold = remember((name) => name.toLowerCase().replace(/[-_ .]/g, ""));

class Policy {
  /**
   * @param {any} document
   * @param {import("./decider.cjs").Values} [environment] None for the agent's policy, whose variables are bound.
   */
  constructor(document, environment) {
    if (document.schema !== schema) throw new Error(`the policy is ${document.schema}, but these hooks read ${schema}`);
    /** @type {string} */
    this.tag = document.tag ?? "";
    this.audit = document.mode === "audit";
    /** @type {any[]} */
    this.services = document.rules.services;
    this.forms = document.rules.forms;
    /** @type {Record<string, string | undefined>} */
    this.apis = document.rules.apis;
    /** @type {string[]} */
    this.uncatalogued = document.rules.uncatalogued;
    /** @type {Record<string, any[] | undefined>} */
    this.routes = document.rules.routes;
    /** @type {Record<string, Set<string>>} */
    this.words = { gcp: new Set(document.rules.words?.gcp), azure: new Set(document.rules.words?.azure) };
    /** @type {import("./precedents-http.cjs").Precedent[]} */
    this.requestPrecedents = [];
    /** @type {import("./precedents-input.cjs").Precedent[]} */
    this.inputPrecedents = [];
    this.operations = remember((vendor) => remember((service) => remember((operation) => this.find(vendor, service, operation))));
    /** @type {any[]} */
    this.functions = document.functions;
    /** @type {string} */
    this.names = document.functions.map((/** @type {any} */ { name }) => name).join(", ");
    this.decider = new Decider(
      document.functions.map((/** @type {any} */ { allowlist }) => allowlist),
      environment ?? {},
    );
    for (const name of environment ? this.decider.unset : []) {
      warn(`${name} is not set, so the permissions that use it match nothing`);
    }
    /** @type {Record<string, Map<string, any>>} */
    this.byName = { aws: new Map(), gcp: new Map(), azure: new Map() };
    /** @type {Record<string, Map<string, string[]>>} */
    this.byHost = { gcp: new Map(), azure: new Map() };
    for (const service of this.services) {
      for (const label of service.hosts ?? []) {
        this.byHost[service.vendor].set(label, [...this.hosted(service.vendor, label), service.name]);
      }
      for (const name of service.names) this.byName[service.vendor].set(name, service);
    }
  }

  /**
   * @param {string} vendor
   * @param {string} name
   */
  service(vendor, name) {
    return this.byName[vendor].get(fold(name));
  }

  /**
   * Names the services whose hosts have the label.
   * @param {string} vendor
   * @param {string} label
   */
  hosted(vendor, label) {
    return this.byHost[vendor].get(label) ?? [];
  }

  /** @param {string} action */
  allowsSomewhere(action) {
    return this.functions.some(({ allowlist }) => allowlist.permissions?.some((/** @type {any} */ permission) => permission.action === action));
  }

  /**
   * @param {string} vendor
   * @param {string} serviceName
   * @param {string} operationName
   * @param {any} parameters
   * @returns {Call}
   */
  call(vendor, serviceName, operationName, parameters, later = false) {
    const { service, operation, needsOf, inputs } = this.operations(vendor)(serviceName)(operationName);
    return { vendor, service, operation, needs: needsOf ? needsOf(parameters ?? {}, later) : null, inputs };
  }

  /**
   * @param {string} vendor
   * @param {string} serviceName
   * @param {string} operationName
   */
  find(vendor, serviceName, operationName) {
    const known = this.service(vendor, serviceName);
    const source = known && Object.hasOwn(known.operations, fold(operationName)) ? known.operations[fold(operationName)] : undefined;
    const [service, operation] = [String(known?.name ?? serviceName), String(source?.name ?? operationName)];
    if (!source) return { service, operation };
    return { service, operation, needsOf: compile(vendor, source, this.forms), inputs: inputsOf(source) };
  }

  /**
   * Says why the call is outside the allowlist, or nothing if it is inside.
   * @param {Call} call
   */
  objection(call) {
    if (!call.needs) return this.denial(`${call.service}:${call.operation}`, "has nothing for this operation");
    for (let i = 0; i < call.needs.length; i++) {
      const need = call.needs[i];
      const level = this.decider.decide(call.vendor, need);
      if (level !== granted) {
        const entity = need.entity ? ` (${need.entity})` : "";
        return this.denial(`${need.action} on ${need.resource || "*"}${entity}`, explanations[level]);
      }
    }
    return "";
  }

  /**
   * Returns what another name must start with to be allowed in this one's place, at the end of each entity.
   * @param {Call} call
   * @param {string} name
   */
  openStart({ vendor, needs }, name) {
    let longest = "";
    for (const need of needs ?? []) {
      if (name && need.entity.endsWith(name)) {
        const start = this.decider.openStart(vendor, need)?.slice(need.entity.length - name.length);
        if (start === undefined) return undefined;
        if (start.length > longest.length) longest = start;
      } else if (this.decider.decide(vendor, need) !== granted) {
        return undefined;
      }
    }
    return longest;
  }

  /**
   * @param {string} access
   * @param {string} explanation
   */
  denial(access, explanation) {
    const unset = this.decider.unset.length > 0 ? ` (variables not set: ${this.decider.unset.join(", ")})` : "";
    return `ALPS denied ${access}: the allowlist of ${this.names} ${explanation}${unset}`;
  }
}

module.exports = { Policy };
