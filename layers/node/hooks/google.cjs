// Reads Google's calls: HTTP requests, gRPC messages and the texts that are signed for URLs and forms.
"use strict";

const { remember } = require("./forms.cjs");
const routes = require("./routes.cjs");
const { unescaped } = require("./rules.cjs");

/**
 * @typedef {import("./routes.cjs").Policy} Policy
 * @typedef {import("./routes.cjs").Call} Call
 * @typedef {InstanceType<typeof routes.Request>} Request
 * @typedef {{method: string, bucket: string, object: string}} Signed
 */

const domain = ".googleapis.com";
const wordsOf = remember((name) => name.split(/[.-]/));
const partsOf = remember((method) => ({ api: method.split("/")[1], operation: method.split("/")[2] }));

/**
 * Returns the API's name and the services that it has. A host that is not Google's tells neither.
 * @param {Request} request
 * @param {Policy} policy
 * @returns {[string, string[]]}
 */
function address(request, policy) {
  const { host, path } = request;
  if (!host.endsWith(domain)) return ["", []];
  let name = host.slice(0, -domain.length);
  // Even the last segment may name the API.
  request.isUnique = name === "www";
  if (name === "www") name = /^(?:\/(?:upload|download|resumable|batch|language)\b)*\/([^/]*)/.exec(path)?.[1] ?? name;
  // The rest is a region, or the name of a private endpoint.
  const label = wordsOf(name).findLast((word) => policy.hosted("gcp", word).length > 0);
  return label ? [label, policy.hosted("gcp", label)] : [name.split(".")[0].replace(/.*-/, ""), []];
}

/**
 * @param {Call} call
 * @param {string[]} apis
 * @param {Policy} policy
 */
function unlessUncatalogued(call, apis, policy) {
  return policy.uncatalogued.some((api) => api === "*" || apis.includes(api)) ? { ...call, needs: [] } : call;
}

/**
 * @param {Request} request
 * @param {Policy} policy
 * @returns {Call}
 */
function readRequest(request, policy) {
  const [api, services] = address(request, policy);
  const { method, path } = request;
  /** @type {Call} */
  let call = { vendor: "gcp", service: api, operation: method, needs: null };
  // An upload was checked when it began.
  const continues = request.value("?upload_id") && /^(\/resumable)?\/upload\//.test(path);
  if (continues || path.startsWith("/$discovery/")) return { ...call, needs: [] };
  if (method === "POST" && /^\/batch(\/|$)/.test(path)) return routes.readBatch("gcp", api, request, (part) => readRequest(part, policy));
  if (services.length > 0 || !api) call = routes.read(policy, "gcp", services, request, rootOf(request) + path);
  if (!call.needs) return unlessUncatalogued(call, [api], policy);
  const signed = call.operation === "SignBlob" && signedBy(request);
  return signed ? { ...call, needs: call.needs.concat(readSigned(signed, policy).needs ?? []) } : call;
}

/** @param {Request} request Its path may lack a bucket that is in the host, or the root that an emulator does without. */
function rootOf({ host, path }) {
  if (host.endsWith(`.storage${domain}`)) return `/${host.slice(0, -`.storage${domain}`.length)}`;
  return /^\/b(\/|$)/.test(path) && !host.endsWith(domain) ? "/storage/v1" : "";
}

/** @param {Request} request A function has no private key, and sends IAM the text to sign. */
function signedBy(request) {
  const payload = /"payload"\s*:\s*"([^"]*)"/.exec(request.body())?.[1] ?? "";
  return signedIn(Buffer.from(payload, "base64").toString());
}

/**
 * @param {string} method A path such as /google.pubsub.v1.Publisher/Publish.
 * @param {any} message
 * @param {boolean} later
 * @param {Policy} policy
 */
function readMessage(method, message, later, policy) {
  const { api, operation } = partsOf(method);
  const call = policy.call("gcp", policy.apis[api] ?? api, operation, message, later);
  return call.needs ? call : unlessUncatalogued(call, api.split(".").flatMap((word) => [word, `cloud${word}`]), policy);
}

/**
 * Recognises what is signed for a URL, in version 4 or 2, or for a form.
 * @param {string} text
 * @returns {Signed | undefined}
 */
function signedIn(text) {
  const v4 = /^([A-Z]+)\n(\/.*)\n.*X-Goog-Algorithm=GOOG4-.*\n(?:.+\n)*?host:(.*)/.exec(text);
  if (v4) {
    const bucket = /^(.+)\.storage\./.exec(v4[3])?.[1];
    // A custom domain hides the bucket's name.
    return bucket || /^(storage[.-]|localhost|[\d.:]+$)/.test(v4[3]) ? signedAt(v4[1], bucket ? `/${bucket}${v4[2]}` : v4[2]) : undefined;
  }
  const v2 = /^([A-Z]+)\n.*\n.*\n\d{9,}\n(?:x-goog-.*\n)*(\/.*)$/.exec(text);
  if (v2) return signedAt(v2[1], v2[2]);
  const form = Buffer.from(text.startsWith("eyJ") ? text : "", "base64").toString();
  const bucket = /"conditions":.*(?:\{"bucket":|"\$bucket",)(".*?")/.exec(form)?.[1];
  const key = /(?:\{"key":|"\$key",)("(?:\\.|[^"\\])*")/.exec(form)?.[1] ?? '""';
  return bucket ? { method: "POST", bucket: JSON.parse(bucket), object: JSON.parse(key) } : undefined;
}

/** @type {(method: string, path: string) => Signed} */
function signedAt(method, path) {
  const [, bucket, ...steps] = path.split("/");
  return { method, bucket, object: unescaped(steps.join("/")) };
}

/** @type {(signed: Signed, policy: Policy) => Call} */
const readSigned = (signed, policy) => policy.call("gcp", "storage", "SignUrl", signed);

/**
 * Returns Google's own refusal, from which each library makes its usual error.
 * @param {string} message
 * @returns {import("./http.cjs").Denial}
 */
function denial(message) {
  const error = { code: 403, message, status: "PERMISSION_DENIED", errors: [{ message, domain: "global", reason: "forbidden" }] };
  return { status: 403, headers: { "content-type": "application/json" }, body: JSON.stringify({ error }) };
}

module.exports = { readRequest, readMessage, signedIn, readSigned, denial };
