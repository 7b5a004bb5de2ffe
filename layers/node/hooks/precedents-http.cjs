// Allowed requests. One that differs only in its last segment, a plain name of which the allowlist fixes
// no more than the start, needs no reading. The policy says which routes are like that.
"use strict";

const { unescaped } = require("./rules.cjs");

/**
 * @typedef {import("./routes.cjs").Policy} Policy
 * @typedef {InstanceType<typeof import("./routes.cjs").Request>} Request
 * @typedef {object} Precedent
 * @property {string} vendor
 * @property {string} method
 * @property {string} host
 * @property {string} folder
 * @property {string} query
 * @property {Request["readings"]} readings
 * @property {string} start
 * @property {RegExp} plain
 * @property {Set<string>} words
 */

const kept = 8;
/** @type {Record<string, RegExp>} */
const plainNames = { gcp: /^[\w.~%-]+$/, azure: /^[\w.~-]+$/ };

/**
 * @param {Policy} policy
 * @param {string} vendor
 * @param {{method: string, host: string, path: string, getHeader(name: string): unknown}} outgoing
 */
function cover({ requestPrecedents: precedents }, vendor, outgoing) {
  const url = outgoing.path;
  for (let i = 0; i < precedents.length; i++) {
    const p = precedents[i];
    if (outgoing.method !== p.method || !url.startsWith(p.folder) || !url.endsWith(p.query)) continue;
    const name = url.slice(p.folder.length, url.length - p.query.length);
    let isLike = outgoing.host === p.host && vendor === p.vendor && isPlain(p, name) && (!p.start || unescaped(name).startsWith(p.start));
    for (let at = 0; isLike && at < p.readings.length; at++) isLike = outgoing.getHeader(p.readings[at].name) === p.readings[at].value;
    if (isLike) return true;
  }
  return false;
}

/** @type {(precedent: Pick<Precedent, "plain" | "words">, name: string) => boolean} */
const isPlain = ({ plain, words }, name) => plain.test(name) && !words.has(name.toLowerCase());

/**
 * Keeps the request if it is allowed and can be a precedent.
 * @param {Policy} policy
 * @param {Request} request
 * @param {import("./policy.cjs").Call} call
 */
function keep(policy, request, call) {
  if (!request.endsInName || request.isUnique || !call.needs) return;
  const { vendor } = call;
  const { method, givenHost: host, url, readings } = request;
  const end = url.includes("?") ? url.indexOf("?") : url.length;
  const cut = url.lastIndexOf("/", end) + 1;
  const [folder, name, query] = [url.slice(0, cut), url.slice(cut, end), url.slice(end)];
  const [plain, words] = [plainNames[vendor], policy.words[vendor]];
  // A first segment may be more than a name, and a broken escape leaves all of a field undecoded.
  if (request.path.lastIndexOf("/") < 1 || /[%#]/.test(folder) || !isPlain({ plain, words }, name)) return;
  const start = policy.openStart(call, unescaped(name));
  if (start === undefined) return;
  if (policy.requestPrecedents.unshift({ vendor, method, host, folder, query, readings: readings.slice(), start, plain, words }) > kept) {
    policy.requestPrecedents.pop();
  }
}

module.exports = { cover, keep };
