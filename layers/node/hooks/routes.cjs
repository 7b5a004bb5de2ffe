// Finds the operation and the parameters of an HTTP request by the policy's routes.
"use strict";

const { remember } = require("./forms.cjs");
const { unescaped } = require("./rules.cjs");

/**
 * @typedef {InstanceType<typeof import("./policy.cjs").Policy>} Policy
 * @typedef {import("./policy.cjs").Call} Call
 * @typedef {Record<string, any>} Route
 */

// A client's requests mostly have the same host and query.
const hostOf = remember((authority) => authority.toLowerCase().replace(/:\d*$/, ""));
const queryOf = remember((query) => new URLSearchParams(query));

class Request {
  /**
   * @param {string} method
   * @param {string} host It is used unless the URL has one.
   * @param {string} url
   * @param {(name: string) => unknown} header
   * @param {() => string} body
   */
  constructor(method, host, url, header, body) {
    const [, authority = host, path, query] = /** @type {string[]} */ (/^(?:\w+:\/\/([^/?#]*))?([^?#]*)\??([^#]*)/.exec(url));
    this.method = method.toUpperCase();
    this.host = hostOf(authority);
    this.path = path;
    this.query = query ? queryOf(query) : undefined;
    this.header = header;
    this.body = body;
    // The rest is for precedents. isUnique marks a request that must not be one.
    this.givenHost = host;
    this.url = url;
    /** @type {{name: string, value: unknown}[]} */
    this.readings = [];
    this.endsInName = false;
    this.isUnique = false;
  }

  /**
   * Reads a header, or "?name" in the query.
   * @param {string} place
   */
  value(place) {
    const value = place[0] === "?" ? this.query?.get(place.slice(1)) : this.header(place);
    // A list of values could be changed in place.
    if (place[0] !== "?") this.readings.push({ name: place, value: typeof value === "object" ? NaN : value });
    return value == null ? undefined : String(value);
  }

  /** Throws unless the body is JSON, or empty, or data that is uploaded alone. */
  json() {
    const upload = this.value("?uploadType");
    // An upload's body is waited for only if its query does not name the object.
    const text = upload === "media" || (upload && this.value("?name")) ? "" : this.body();
    return text ? JSON.parse(upload === "multipart" ? (metadataOf(text) ?? "") : text) : undefined;
  }

  /** Returns the requests in a batch. */
  parts() {
    const found = this.body().matchAll(/^([A-Z]+) (\S+) HTTP\/1\.1\r?\n((?:[^\r\n]+\r?\n)*)([^]*?)^--/gm);
    return Array.from(found, ([, method, url, head, body]) => {
      const headers = new Map(Array.from(head.matchAll(/^(.*?): *(.*)/gm), ([, name, value]) => [name.toLowerCase(), value]));
      return new Request(method, this.host, url, (name) => headers.get(name), () => body.trim());
    });
  }
}

/**
 * Returns the first part of an upload, if it is complete.
 * @param {string} text
 */
function metadataOf(text) {
  return /^\s*--[^]*?\r?\n\r?\n([^]*?)\r?\n--/.exec(text)?.[1];
}

/** @type {WeakMap<object, (key: string) => Route[]>} By a policy's list of services, or by the policy for all. */
const chosen = new WeakMap();

/**
 * Most of Azure's operations differ by comp, so that mark is dealt with here, once.
 * @param {Policy} policy
 * @param {string} vendor
 * @param {string[]} services
 * @param {Request} request
 */
function candidates(policy, vendor, services, request) {
  const owner = services.length > 0 ? services : policy;
  const choose = chosen.get(owner) ?? remember((key) => prepare(policy.routes[vendor] ?? [], vendor, services, key));
  chosen.set(owner, choose);
  const comp = request.value("?comp");
  return choose(comp ? `${request.method} ${comp.toLowerCase()}` : request.method);
}

/** @type {(routes: Route[], vendor: string, services: string[], key: string) => Route[]} */
function prepare(routes, vendor, services, key) {
  const [method, comp = ""] = key.split(" ");
  return routes
    .filter((route) => route.method === method && (route.marks?.["?comp"] ?? comp) === comp)
    .filter((route) => services.length === 0 || services.includes(route.service))
    .map(({ service, operation, path, hint = "", fields = [], marks = {}, inputs = {}, endsInName = false }) => ({
      ...{ service, operation, hint, fields, endsInName, inputs: Object.entries(inputs) },
      marks: Object.entries(marks).filter(([place]) => place !== "?comp"),
      expression: new RegExp(`^${path}$`, vendor === "azure" ? "si" : "s"),
    }));
}

/**
 * @param {Route} route
 * @param {Request} request
 */
function isMarked({ marks }, request) {
  for (const [place, wanted] of marks) {
    const value = request.value(place);
    if (wanted === "*" ? value === undefined : (value ?? "").split(";")[0].toLowerCase() !== wanted) return false;
  }
  return true;
}

/**
 * @param {any} parameters
 * @param {string} path
 * @param {unknown} value
 */
function put(parameters, path, value) {
  const dot = path.indexOf(".");
  if (dot < 0) parameters[path] = value;
  else put((parameters[path.slice(0, dot)] ??= {}), path.slice(dot + 1), value);
}

/**
 * @param {Route} route
 * @param {string[]} match
 * @param {(text: string) => string} decode
 * @param {Request} request
 */
function parametersOf({ inputs, fields }, match, decode, request) {
  /** @type {Record<string, unknown>} */
  const parameters = {};
  let body;
  for (const [name, place] of inputs) {
    if (place[0] === ".") body ??= request.json();
    const value = place === "." ? body : place[0] === "." ? body?.[place.slice(1)] : request.value(place);
    if (value !== undefined) put(parameters, name, value);
  }
  for (let at = 0; at < fields.length; at++) put(parameters, fields[at], decode(match[at + 1]));
  return parameters;
}

/**
 * Tries the routes of the services, or all of the vendor's if none is named.
 * @param {Policy} policy
 * @param {string} vendor
 * @param {string[]} services
 * @param {Request} request
 * @param {string} path
 * @returns {Call}
 */
function read(policy, vendor, services, request, path) {
  const isAzure = vendor === "azure";
  if (isAzure) path = unescaped(path);
  for (const route of candidates(policy, vendor, services, request)) {
    const match = path.includes(route.hint) && isMarked(route, request) && route.expression.exec(path);
    if (!match) continue;
    let parameters;
    try {
      parameters = parametersOf(route, match, isAzure ? String : unescaped, request);
    } catch {
      return { vendor, service: route.service, operation: route.operation, needs: null };
    }
    request.endsInName = route.endsInName;
    return policy.call(vendor, route.service, route.operation, parameters);
  }
  return { vendor, service: services[0] ?? "unknown", operation: request.method, needs: null };
}

/**
 * A batch needs what each of its parts does.
 * @param {string} vendor
 * @param {string} service
 * @param {Request} request
 * @param {(part: Request) => Call} readPart
 * @returns {Call}
 */
function readBatch(vendor, service, request, readPart) {
  const calls = request.parts().map(readPart);
  if (calls.length === 0) return { vendor, service, operation: "Batch", needs: null };
  return calls.find(({ needs }) => !needs) ?? { ...calls[0], needs: calls.flatMap(({ needs }) => needs ?? []) };
}

module.exports = { Request, metadataOf, read, readBatch };
