import json
import sys

from alps_hooks import azure_calls, google_calls, precedents
from alps_hooks.decider import LEVELS, Decider, Need
from alps_hooks.policy import Policy
from alps_hooks.routes import Request


def need_of(fields):
    texts = (fields.get(name, "") for name in ("action", "resource", "entity", "account", "region"))
    return Need(*texts, tuple(fields.get("alternatives", ())))


task = json.load(sys.stdin)
decisions = []
for vector in task["vectors"]:
    decider = Decider([vector["allowlist"]], vector.get("env", {}))
    levels = [LEVELS[decider.decide(need["vendor"], need_of(need))] for need in vector["needs"]]
    decisions.append({"unset": decider.unset, "levels": levels})
policy = Policy(task["policy"], None)
needs = [policy.call(c["vendor"], c["service"], c["operation"], c["parameters"]).needs for c in task["calls"]]
requests = []
for sample in task["requests"]:
    headers = {"User-Agent": f"azsdk-python-storage-{sample.get('client')}/12", **sample.get("headers", {})}
    is_azure = "client" in sample or "windows" in sample["url"] or "azure" in sample["url"]
    request = Request(*sample["url"].split(" "), headers, sample.get("body", "").encode())
    requests.append((azure_calls if is_azure else google_calls).read_request(request, policy).needs)
series = []
for sample in task.get("series", ()):
    vendor, method, headers = sample["vendor"], sample["method"], sample["headers"]
    url, read = f"http://{sample['host']}{sample['target']}", {"gcp": google_calls, "azure": azure_calls}[vendor]
    covered = precedents.cover(policy, vendor, method, url, headers)
    call = precedents.read_and_keep(read.read_request, Request(method, url, headers, b""), policy)
    series.append({"covered": covered, "allowed": not policy.objection(call)})
report = {"decisions": decisions, "needs": needs, "requests": requests, "series": series}
json.dump(report, sys.stdout, default=Need.fields)
