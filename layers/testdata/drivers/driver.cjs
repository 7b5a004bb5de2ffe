// The test appends this to the library's one file, where sibling() loads its modules.
const { Decider, levels } = sibling("decider");
const task = JSON.parse(require("fs").readFileSync(0, "utf8"));
const decisions = task.vectors.map(({ allowlist, env, needs }) => {
  const decider = new Decider([allowlist], env ?? {});
  const blank = { entity: "", account: "", region: "" };
  return { unset: decider.unset, levels: needs.map((need) => levels[decider.decide(need.vendor, { ...blank, ...need })]) };
});
const rules = new (sibling("policy").Policy)(task.policy);
const needs = task.calls.map((call) => rules.call(call.vendor, call.service, call.operation, call.parameters).needs);
const requests = task.requests.map(({ url, client, headers, body = "" }) => {
  const all = { "user-agent": client && `azsdk-js-azure-storage-${client}/12`, ...headers };
  const [method, target] = url.split(" ");
  const request = new (sibling("routes").Request)(method, "", target, (name) => all[name], () => body);
  return sibling(client || /windows|azure/.test(url) ? "azure" : "google").readRequest(request, rules).needs;
});
const series = (task.series ?? []).map(({ vendor, method, host, target, headers }) => {
  const getHeader = (name) => Object.entries(headers).find(([spelling]) => spelling.toLowerCase() === name)?.[1];
  const covered = sibling("precedents-http").cover(rules, vendor, { method, host, path: target, getHeader });
  const request = new (sibling("routes").Request)(method, host, target, getHeader, () => "");
  const call = sibling(vendor === "gcp" ? "google" : "azure").readRequest(request, rules);
  sibling("precedents-http").keep(rules, request, call);
  return { covered, allowed: !rules.objection(call) };
});
const inputs = (task.inputs ?? []).map(({ operation, input }) => {
  const covered = sibling("precedents-input").cover(rules, "S3", operation, "", input);
  const call = sibling("precedents-input").keep(rules, { client: "S3", operation, region: "" }, input, rules.call("aws", "S3", operation, input));
  return { covered, allowed: !rules.objection(call) };
});
process.stdout.write(JSON.stringify({ decisions, needs, requests, series, inputs }));
