"""The modules that adapters need only once a call is made, each loaded when first used.

A function's folder is read-only, so whatever is imported is compiled at every cold start.
"""

import importlib

TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import azure_calls, google_calls, guard, precedents, routes

    __all__ = ["azure_calls", "google_calls", "guard", "precedents", "routes"]
else:

    def __getattr__(name):
        if name.startswith("_"):
            raise AttributeError(name)
        globals()[name] = importlib.import_module("." + name, __package__)
        return globals()[name]
