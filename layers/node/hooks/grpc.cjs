// gRPC, over which most of Google's libraries make their calls. Those to anybody else's services are left alone.
"use strict";

const { claim, once } = require("./host.cjs");

const permissionDenied = 7;
const loadGuard = once(() => require("./guard.cjs"));
const loadGoogle = once(() => require("./google.cjs"));
const loadPrecedents = once(() => require("./precedents-input.cjs"));

/** Stands before one call. Its steps wait, in order, while the agent is asked about a message. */
class GuardedCall {
  /**
   * @param {any} call
   * @param {{path: string, requestStream: boolean}} method
   */
  constructor(call, method) {
    this.call = call;
    this.method = method;
    /** @type {Promise<unknown> | undefined} */
    this.waiting = undefined;
    /** @type {{metadata: any, listener: any} | undefined} Kept back, so that a refused call sends not even its headers. */
    this.opening = undefined;
    this.refused = false;
    this.later = false;
  }

  /** @param {() => unknown} step */
  inOrder(step) {
    const result = this.waiting ? this.waiting.then(step) : step();
    if (result instanceof Promise) this.waiting = result;
  }

  /**
   * @param {any} metadata
   * @param {any} listener
   */
  start(metadata, listener) {
    if (this.method.requestStream) this.call.start(metadata, listener);
    else this.opening = { metadata, listener };
  }

  /**
   * @param {object} context
   * @param {unknown} message
   */
  sendMessageWithContext(context, message) {
    const later = this.later;
    this.later = true;
    if (!this.waiting && !this.refused && loadPrecedents().cover(loadGuard().freshPolicy(), "", this.method.path, "", message)) {
      this.send(context, message);
    } else {
      this.inOrder(() => this.refused || this.checkAndSend(context, message, later));
    }
  }

  /**
   * @param {object} context
   * @param {unknown} message
   * @param {boolean} later Such a message may need less than a first, so it sets no precedent.
   */
  checkAndSend(context, message, later) {
    /** @type {import("./guard.cjs").Check["read"]} */
    const read = (policy) => {
      const call = loadGoogle().readMessage(this.method.path, message, later, policy);
      return later ? call : loadPrecedents().keep(policy, { client: "", operation: this.method.path, region: "" }, message, call);
    };
    return loadGuard().when(loadGuard().refusal({ read }), (denial) => (denial ? this.refuse(denial) : this.send(context, message)));
  }

  /**
   * @param {object} context
   * @param {unknown} message
   */
  send(context, message) {
    if (this.opening) this.call.start(this.opening.metadata, this.opening.listener);
    this.call.sendMessageWithContext(context, message);
  }

  /** @param {string} details */
  refuse(details) {
    this.refused = true;
    this.call.cancelWithStatus(permissionDenied, details);
    const { metadata, listener } = this.opening ?? {};
    if (listener) process.nextTick(() => listener.onReceiveStatus({ code: permissionDenied, details, metadata: new metadata.constructor() }));
  }

  /** @param {unknown} message */
  sendMessage(message) {
    this.sendMessageWithContext({}, message);
  }

  startRead() {
    if (this.waiting) this.inOrder(() => this.refused || this.call.startRead());
    else if (!this.refused) this.call.startRead();
  }

  halfClose() {
    if (this.waiting) this.inOrder(() => this.refused || this.call.halfClose());
    else if (!this.refused) this.call.halfClose();
  }

  /** @param {unknown[]} args */
  cancelWithStatus(...args) {
    this.inOrder(() => this.call.cancelWithStatus(...args));
  }

  getPeer() {
    return this.call.getPeer();
  }

  getAuthContext() {
    return this.call.getAuthContext();
  }
}

/** @param {any} interceptors The module of `@grpc/grpc-js` from which every client gets its calls. */
function attach(interceptors) {
  const original = interceptors.getInterceptingCall;
  if (typeof original !== "function") throw new Error("it has no getInterceptingCall");
  if (!claim(interceptors)) return;
  /** @type {(client: unknown, method: any, ...rest: unknown[]) => unknown} */
  interceptors.getInterceptingCall = (client, method, ...rest) => {
    const call = original(client, method, ...rest);
    return method.path.startsWith("/google.") ? new GuardedCall(call, method) : call;
  };
}

module.exports = { attach };
