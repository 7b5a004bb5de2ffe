// The one check that every adapter calls.
"use strict";

const { embeddedDocument } = require("./attach.cjs");
const { caller, environment, trace, warn } = require("./host.cjs");
const { Policy } = require("./policy.cjs");

/**
 * @typedef {import("./agent.cjs").Question} Question
 * @typedef {object} Check
 * @property {(policy: InstanceType<typeof Policy>) => import("./policy.cjs").Call} read
 * @property {boolean} [unseen] The call never passes through the agent's proxy.
 * @property {Error} [origin] The stack, where it was taken before something was awaited.
 */

const agent = environment.ALPS_PROXY ? require("./agent.cjs") : undefined;

/** @type {InstanceType<typeof Policy> | undefined} */
let embedded;

function currentPolicy() {
  if (agent?.policy()) return agent.policy();
  const document = !embedded && embeddedDocument();
  // A variable that was missing at start-up may have come from a .env file by the first call.
  if (document) embedded = new Policy({ ...document, rules: JSON.parse(document.rules) }, { ...process.env, ...environment });
  return embedded;
}

/** Gives nothing if the agent is due to be asked. */
function freshPolicy() {
  return agent ? (agent.isFresh() ? currentPolicy() : undefined) : (embedded ?? currentPolicy());
}

/**
 * Yields each question for the agent, so that one text serves callers that can wait and those that cannot.
 * @param {Check} check
 * @param {boolean} blocking
 * @returns {Generator<Question, string, string | undefined>}
 */
function* steps({ read, unseen = false, origin }, blocking) {
  if (agent && !agent.isFresh()) {
    origin ??= trace();
    if (blocking && agent.policy()) agent.ask(agent.policyQuestion()).then(agent.adopt);
    else agent.adopt(yield agent.policyQuestion());
  }
  let policy = currentPolicy();
  if (!policy) return "ALPS denied the call: the agent has not given an allowlist";
  let call = read(policy);
  if (agent && !call.needs) {
    origin ??= trace();
    agent.adopt(yield agent.policyQuestion(`${call.vendor}/${call.service}`));
    call = read((policy = currentPolicy() ?? policy));
  }
  const objection = policy.objection(call);
  if (!objection && !(agent && unseen && call.needs?.length)) return "";
  const { site, housekeeping } = caller(origin ?? trace());
  if (housekeeping) return "";
  if (agent) {
    const question = { route: "decisions", body: JSON.stringify({ ...call, inputs: undefined, unseen, site }) };
    if (blocking && !objection) return agent.ask(question), "";
    const answer = yield question;
    if (answer) return JSON.parse(answer).blocked ? JSON.parse(answer).message : "";
  }
  if (!objection) return "";
  const message = site ? `${objection} (called at ${site})` : objection;
  warn(policy.audit ? `in audit mode: ${message}` : message);
  return policy.audit ? "" : message;
}

/**
 * Returns the message with which to refuse a call, or nothing if it may go. It is a promise only if the agent is asked.
 * @param {Check} check
 * @returns {string | Promise<string>}
 */
function refusal(check) {
  // Nearly every call is allowed, and then needs none of the steps.
  const policy = agent && check.unseen ? undefined : freshPolicy();
  return policy && !policy.objection(check.read(policy)) ? "" : stepThrough(check);
}

/**
 * @param {Check} check
 * @returns {string | Promise<string>}
 */
function stepThrough(check) {
  const running = steps(check, false);
  /** @type {(answer?: string) => string | Promise<string>} */
  const resume = (answer) => {
    const step = running.next(answer);
    return step.done ? step.value : require("./agent.cjs").ask(step.value).then(resume);
  };
  return resume();
}

/**
 * Like refusal, for an SDK method that returns at once.
 * @param {Check} check
 */
function refusalNow(check) {
  const running = steps(check, true);
  let step = running.next();
  while (!step.done) step = running.next(agent?.askAndWait(step.value));
  return step.value;
}

/**
 * Goes on at once if the verdict is there already.
 * @template T
 * @param {string | Promise<string>} verdict
 * @param {(message: string) => T} proceed
 */
function when(verdict, proceed) {
  return typeof verdict === "string" ? proceed(verdict) : verdict.then(proceed);
}

module.exports = { currentPolicy, freshPolicy, refusal, refusalNow, when };
