// Both generations of the AWS SDK, and so their document clients, uploads, paginators, waiters and presigners.
"use strict";

const { claim, environment, once, trace } = require("./host.cjs");

// Stands where AWS would put its own, so that nobody asks AWS about a call that it never saw.
const requestId = "denied-by-alps";
const middlewareOptions = { name: "alpsMiddleware", step: "initialize", priority: "low", override: true };

const guard = once(() => require("./guard.cjs"));
const precedents = once(() => require("./precedents-input.cjs"));

/** @type {Map<string, any>} The exports of each version 3 package, by its client's name. */
const packages = new Map();
/** @type {WeakSet<object>} */
const guardedStacks = new WeakSet();
/** @type {WeakMap<object, string>} */
const regions = new WeakMap();

/**
 * @param {string} service
 * @param {string} operation
 * @param {any} parameters
 * @param {string} region
 * @returns {import("./guard.cjs").Check["read"]}
 */
function reader(service, operation, parameters, region) {
  return (policy) => {
    const call = policy.call("aws", service, operation, parameters);
    // A short name lies in the client's region.
    for (let i = 0; call.needs && i < call.needs.length; i++) call.needs[i].region ||= region;
    return call;
  };
}

/**
 * @param {string} service
 * @returns {{code: string, status: number}}
 */
function denialOf(service) {
  return guard().currentPolicy()?.service("aws", service)?.denial ?? { code: "AccessDeniedException", status: 403 };
}

/**
 * @param {string} service
 * @param {string} message
 */
function v3Error(service, message) {
  const { code, status } = denialOf(service);
  const options = { name: code, $fault: "client", $metadata: { httpStatusCode: status, requestId }, message };
  const sdk = packages.get(`${service}Client`);
  const Exception = sdk?.[code] ?? sdk?.[`${code}Exception`] ?? sdk?.[`${service}ServiceException`];
  const error = Exception?.prototype instanceof Error ? new Exception(options) : Object.assign(new Error(message), options);
  return Object.assign(error, { message, Code: code });
}

/**
 * @param {any} config
 * @param {boolean} unseen
 */
function middlewareFor(config, unseen) {
  /** @type {(next: Function, context: any, args: any, region: string, origin?: Error) => unknown} */
  const check = (next, context, args, region, origin) => {
    const service = context.clientName.slice(0, -"Client".length);
    const operation = context.commandName.slice(0, -"Command".length);
    // The SDK asks this for itself. It tells only where the service is.
    if (operation === "DescribeEndpoints" && config.endpointCache) return next(args);
    const callee = { client: context.clientName, operation: context.commandName, region };
    /** @type {import("./guard.cjs").Check["read"]} */
    const read = (policy) => precedents().keep(policy, callee, args.input, reader(service, operation, args.input, region)(policy));
    const verdict = guard().refusal({ read, unseen, origin });
    if (verdict === "") return next(args);
    return Promise.resolve(verdict).then((message) => (message ? Promise.reject(v3Error(service, message)) : next(args)));
  };
  /** @type {(next: Function, context: any, args: any) => Promise<unknown>} */
  const findRegionAndCheck = async (next, context, args) => {
    const origin = trace();
    // A missing region is for the SDK to report.
    const region = await Promise.resolve().then(() => config.region()).catch(() => "");
    regions.set(config, region ?? "");
    return check(next, context, args, region ?? "", origin);
  };
  // It is not async, because each promise shows beside a fast call.
  return (/** @type {Function} */ next, /** @type {any} */ context) => (/** @type {any} */ args) => {
    const region = regions.get(config);
    if (region === undefined) return findRegionAndCheck(next, context, args);
    const isCovered = !unseen && precedents().cover(guard().freshPolicy(), context.clientName, context.commandName, region, args.input);
    return isCovered ? next(args) : check(next, context, args, region);
  };
}

/**
 * @param {any} stack A client's, or a presigner's copy of it.
 * @param {any} config
 */
function guardStack(stack, config) {
  if (guardedStacks.has(stack)) return;
  guardedStacks.add(stack);
  const presigning = Boolean(environment.ALPS_PROXY) && /presignIntercept/.test(String(stack.identify?.()));
  stack.add(middlewareFor(config, presigning), middlewareOptions);
}

/**
 * Returns the prototype, from a class's own upwards, that defines a method.
 * @param {any} subclass
 * @param {string} method
 */
function definer(subclass, method) {
  let prototype = subclass.prototype;
  while (prototype && !Object.hasOwn(prototype, method)) prototype = Object.getPrototypeOf(prototype);
  return prototype;
}

/** @param {any} sdk The exports of a version 3 client package. */
function attachClient(sdk) {
  const names = Object.keys(sdk);
  const client = names.find((name) => /^[^_].*Client$/.test(name) && sdk[name]?.prototype?.send);
  const command = names.find((name) => /^[^$].*Command$/.test(name) && sdk[name]?.prototype?.resolveMiddleware);
  if (!client || !command) throw new Error("it has no client or no commands");
  packages.set(client, sdk);
  const commands = definer(sdk[command], "resolveMiddlewareWithContext");
  if (commands) return attachBefore(commands, "resolveMiddlewareWithContext", (_command, args) => guardStack(args[0], args[1]));
  // Before 3.480 commands share no method, and a presigner gets the middleware only from a client that has sent something.
  return attachBefore(definer(sdk[client], "send"), "send", (sender) => guardStack(sender.middlewareStack, sender.config));
}

/**
 * @param {any} prototype
 * @param {string} method
 * @param {(self: any, args: any[]) => void} before
 */
function attachBefore(prototype, method, before) {
  const original = prototype[method];
  if (typeof original !== "function") throw new Error(`it has no ${method}`);
  if (!claim(prototype)) return;
  /** @param {any[]} args */
  prototype[method] = function (...args) {
    before(this, args);
    return original.apply(this, args);
  };
}

/** @param {any} sdk The exports of `@aws-sdk/s3-presigned-post`, which uses no middleware. */
function attachPost(sdk) {
  const original = sdk.createPresignedPost;
  if (typeof original !== "function") throw new Error("it has no createPresignedPost");
  if (!claim(original)) return undefined;
  /** @type {(client: any, options: any) => Promise<any>} */
  const createPresignedPost = async (client, options) => {
    const message = await guard().refusal({ read: reader("S3", "PutObject", options, ""), unseen: true });
    if (message) throw v3Error("S3", message);
    return original(client, options);
  };
  claim(createPresignedPost);
  // Some releases export getters that cannot be redefined.
  return Reflect.set(sdk, "createPresignedPost", createPresignedPost) ? undefined : { ...sdk, createPresignedPost };
}

/**
 * @param {string} service
 * @param {string} message
 */
function v2Error(service, message) {
  const { code, status } = denialOf(service);
  return Object.assign(new Error(message), { name: code, code, statusCode: status, retryable: false, requestId, time: new Date() });
}

/**
 * @param {any} request
 * @param {(error?: Error) => void} done
 */
function checkV2(request, done) {
  const { api, config } = request.service;
  const service = api.serviceId ?? request.service.serviceIdentifier;
  // The SDK asks these for itself, to find a bucket's region or an endpoint.
  if (request._requestRegionForBucket || request.operation === api.endpointOperation) return done();
  const unseen = request.isPresigned();
  const check = { read: reader(service, request.operation, request.params, config.region ?? ""), unseen };
  // getSignedUrl may have to return at once.
  const verdict = unseen ? guard().refusalNow(check) : guard().refusal(check);
  return guard().when(verdict, (message) => done(message ? v2Error(service, message) : undefined));
}

/** @param {any} AWS */
function attachV2(AWS) {
  attachBefore(AWS.Service.prototype, "addAllRequestListeners", (_service, [request]) => request.onAsync("validate", checkV2));
}

/** @param {any} S3 */
function attachV2S3(S3) {
  attachBefore(S3.prototype, "preparePostFields", (_service, [, region, Bucket, fields, conditions]) => {
    const prefix = conditions?.find((/** @type {any} */ c) => c?.[0] === "starts-with" && c[1] === "$key")?.[2];
    const parameters = { Bucket, Key: fields?.key ?? fields?.Key ?? prefix };
    const message = guard().refusalNow({ read: reader("S3", "PutObject", parameters, region ?? ""), unseen: true });
    if (message) throw v2Error("S3", message);
  });
}

module.exports = { attachClient, attachPost, attachV2, attachV2S3 };
