// Google's and Azure's libraries that speak HTTP. Many are ES modules, which cannot be changed from outside,
// and bundles hide them all. So a request is held where each of them ends up: before Node.js gives it a socket.
"use strict";

const { builtin, claim, once, trace } = require("./host.cjs");

/** @typedef {{status: number, headers: Record<string, string>, body: string}} Denial */

const held = Symbol("alps.held");
const isGoogleClient = /\b(gccl|gapic|gdcl)\//;

const loadGuard = once(() => require("./guard.cjs"));
const loadPrecedents = once(() => require("./precedents-http.cjs"));

/**
 * A client library's requests count wherever they go, as they may to an emulator or a private endpoint.
 * Others count only if they act as the function: a signed URL or a public object needs no permission.
 * @param {{host: string, getHeader(name: string): unknown}} outgoing
 * @returns {"gcp" | "azure" | undefined}
 */
function vendorOf(outgoing) {
  const google = outgoing.getHeader("x-goog-api-client");
  if (google && isGoogleClient.test(String(google))) return "gcp";
  if (String(outgoing.host).endsWith(".googleapis.com") && outgoing.getHeader("authorization")) return "gcp";
  const isAzure = isAzureClient(String(outgoing.getHeader("user-agent"))) || (outgoing.getHeader("x-ms-version") && outgoing.getHeader("authorization"));
  return isAzure ? "azure" : undefined;
}

/** @type {(client: string) => boolean} */
const isAzureClient = (client) => client.includes("azsdk-js-") || client.includes("azure-cosmos-js");

/**
 * @param {string} vendorName
 * @param {InstanceType<typeof import("./routes.cjs").Request>} request
 * @param {(denial?: Denial) => any} proceed
 * @param {() => boolean} isEarly The body was asked for before it was written, so the call is not known yet.
 * @param {Error} [origin]
 */
function judge(vendorName, request, proceed, isEarly, origin) {
  const [guard, vendor] = [loadGuard(), vendorName === "gcp" ? require("./google.cjs") : require("./azure.cjs")];
  /** @type {import("./guard.cjs").Check["read"]} */
  const read = (policy) => {
    const call = vendor.readRequest(request, policy);
    if (isEarly()) return { ...call, needs: [] };
    loadPrecedents().keep(policy, request, call);
    return call;
  };
  return guard.when(guard.refusal({ read, origin }), (message) =>
    proceed(message ? vendor.denial(message, request, guard.currentPolicy()) : undefined),
  );
}

/**
 * Makes a socket that leads nowhere and has one answer.
 * @param {Denial} denial
 * @param {boolean} isHead
 */
function answering({ status, headers, body }, isHead) {
  const head = Object.entries({ ...headers, connection: "close", "content-length": Buffer.byteLength(body) });
  let answer = `HTTP/1.1 ${status} Denied by ALPS\r\n${head.map(([name, value]) => `${name}: ${value}\r\n`).join("")}\r\n${isHead ? "" : body}`;
  const socket = new (builtin("stream").Duplex)({
    write: (/** @type {unknown} */ _chunk, /** @type {unknown} */ _encoding, /** @type {() => void} */ next) => next(),
    read() {
      const text = answer;
      answer = "";
      if (text) setImmediate(() => socket.push(text));
    },
  });
  for (const method of ["setTimeout", "setNoDelay", "setKeepAlive", "ref", "unref"]) socket[method] = () => socket;
  return socket;
}

/**
 * Returns the vendor of a request that must be read before it goes. It says so only once.
 * @param {any} outgoing A ClientRequest.
 */
function vendorToAsk(outgoing) {
  if (outgoing[held]) return undefined;
  outgoing[held] = true;
  const vendor = outgoing.method === "CONNECT" ? undefined : vendorOf(outgoing);
  const policy = vendor && loadGuard().freshPolicy();
  return vendor && policy && loadPrecedents().cover(policy, vendor, outgoing) ? undefined : vendor;
}

/**
 * @param {any} outgoing
 * @param {string} vendor
 * @param {() => void} send
 * @param {() => void} [release] Gives up the socket that the request has been offered.
 */
function hold(outgoing, vendor, send, release) {
  /** @param {string} name */
  const header = (name) => outgoing.getHeader(name);
  /** @type {string | undefined} */
  let body;
  let early = false;
  const { Request } = require("./routes.cjs");
  const request = new Request(outgoing.method, outgoing.host, outgoing.path, header, () => ((early = body === undefined), body ?? ""));
  /** @param {Denial} [denial] */
  const proceed = (denial) => {
    if (early) {
      const origin = trace();
      return require("./body.cjs").whenWritten(outgoing, (text) => {
        [body, early] = [text, false];
        judge(vendor, request, proceed, () => false, origin);
      });
    }
    if (!denial) return send();
    release?.();
    Object.assign(outgoing, { agent: undefined, shouldKeepAlive: false }).onSocket(answering(denial, request.method === "HEAD"));
  };
  return judge(vendor, request, proceed, () => early);
}

function attachRequests() {
  const { Agent, ClientRequest } = builtin("http");
  if (!claim(ClientRequest)) return;
  const [addRequest, onSocket] = [Agent.prototype.addRequest, ClientRequest.prototype.onSocket];
  /** @type {(this: any, outgoing: any, ...rest: any[]) => void} */
  Agent.prototype.addRequest = function (outgoing, ...rest) {
    const vendor = vendorToAsk(outgoing);
    if (vendor) hold(outgoing, vendor, () => addRequest.call(this, outgoing, ...rest));
    else addRequest.call(this, outgoing, ...rest);
  };
  // Some proxies' agents are no http.Agent. Their requests are met when they have connected.
  /** @type {(this: any, socket: any, error?: Error) => void} */
  ClientRequest.prototype.onSocket = function (socket, error) {
    const vendor = socket && vendorToAsk(this);
    if (vendor) hold(this, vendor, () => onSocket.call(this, socket, error), () => socket.destroy());
    else onSocket.call(this, socket, error);
  };
}

function attachFetch() {
  const original = globalThis.fetch;
  if (!original) return;
  /** @type {typeof fetch} */
  globalThis.fetch = function fetch(input, options) {
    // Only Google's newer libraries use fetch, and they pass a URL.
    const url = input instanceof URL || typeof input === "string" ? String(input) : "";
    const host = /^\w+:\/\/([^/:?#]+\.googleapis\.com)[/:]/.exec(url)?.[1];
    const headers = host && new Headers(options?.headers);
    const vendor = headers && headers.has("authorization") && vendorOf({ host, getHeader: (name) => headers.get(name) });
    if (!vendor) return original(input, options);
    const body = () => (typeof options?.body === "string" ? options.body : "");
    const request = new (require("./routes.cjs").Request)(options?.method ?? "GET", host, url, (name) => headers.get(name), body);
    /** @param {Denial} [denial] */
    const proceed = (denial) => (denial ? new Response(denial.body, denial) : original(input, options));
    return Promise.resolve(judge(vendor, request, proceed, () => false));
  };
}

module.exports = { attachRequests, attachFetch };
