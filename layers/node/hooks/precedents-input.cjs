// Allowed inputs of SDK calls. One that differs only in the end of a name, which the
// allowlist leaves open, has the same verdict, so the rules need not run.
"use strict";

/**
 * @typedef {import("./routes.cjs").Policy} Policy
 * @typedef {{name: string, value: unknown, start: string | undefined}} Reading An open one has what a name must start with.
 * @typedef {{client: string, operation: string, region: string, readings: Reading[]}} Precedent
 */

const kept = 8;

/**
 * @param {Policy | undefined} policy
 * @param {string} client
 * @param {string} operation
 * @param {string} region
 * @param {any} input
 */
function cover(policy, client, operation, region, input) {
  for (let i = 0; policy && input && i < policy.inputPrecedents.length; i++) {
    const p = policy.inputPrecedents[i];
    let isLike = operation === p.operation && client === p.client && region === p.region;
    for (let at = 0; isLike && at < p.readings.length; at++) {
      const { name, value, start } = p.readings[at];
      const given = input[name];
      isLike = given === value || (start !== undefined && typeof given === "string" && given !== "" && given.startsWith(start));
    }
    if (isLike) return true;
  }
  return false;
}

/**
 * Keeps the call if it is allowed and can be a precedent, and returns it.
 * @param {Policy} policy
 * @param {Omit<Precedent, "readings">} callee
 * @param {any} input
 * @param {import("./policy.cjs").Call} call
 */
function keep(policy, { client, operation, region }, input, call) {
  const inputs = typeof input === "object" && input !== null ? call.inputs : undefined;
  // What is inside an object could be changed in place.
  if (!inputs || inputs.names.some((name) => typeof input[name] === "object" && input[name] !== null)) return call;
  const open = inputs.open && typeof input[inputs.open] === "string" ? input[inputs.open] : "";
  const start = policy.openStart(call, open);
  if (start === undefined) return call;
  const readings = inputs.names.map((name) => ({ name, value: input[name], start: open && name === inputs.open ? start : undefined }));
  if (policy.inputPrecedents.unshift({ client, operation, region, readings }) > kept) policy.inputPrecedents.pop();
  return call;
}

module.exports = { cover, keep };
