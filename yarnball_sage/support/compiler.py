"""Numba, set up to compile quickly, to keep its results in our cache, and to say what it is doing.

Only this module, ``short_forms`` and ``lanes`` reach into Numba. Where a later Numba lacks one of
the hooks that are set here, that hook is simply never called.
"""

from __future__ import annotations

import contextlib
import gc
import os
import pickle
import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import llvmlite
import numba
from numba.core import compiler, serialize, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime.nrt import rtsys

from . import cache, short_forms
from .work import on_terminal

QUIET = "YARNBALL_QUIET_COMPILE"
"""Set for all workers but one, so that a run speaks once."""

_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "no_rewrites": True,  # They serve array expressions, which no kernel has.
    "_nrt": False,  # No kernel allocates, so none needs to count references.
}
_IDLE = (
    "inline_closure_likes",
    "with_lifting",
    "inline_inlinables",
    "make_function_op_code_to_jit_function",
    "inline_overloads",
    "ir_legalization",  # It marks where references are dropped.
)
"""Numba's passes for what no kernel has."""
_SETTINGS = ("BOUNDSCHECK", "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT")

_signatures: dict[Any, Any] = {}
_announced: list[bool] = []


class _Pipeline(compiler.Compiler):  # type: ignore[misc]
    """Numba's pipeline, with the short forms, and simplifying only the whole module."""

    def define_pipelines(self) -> Any:
        context = self.state.targetctx
        library = self.state.library = context.codegen().create_library(
            self.state.func_id.func_name
        )
        library.enable_object_caching()
        layout = str(context.target_data)
        library._optimize_functions = lambda module: setattr(module, "data_layout", layout)
        if self.state.flags.no_cpython_wrapper:  # A helper is only ever inlined in a kernel.
            library._optimize_final_module = lambda: None
            library._finalize_final_module = lambda: setattr(library, "_finalized", True)
            context.get_executable = lambda *_: [].copy  # Any built-in of its own, as a key.
        else:
            library.add_ir_module = partial(_with_plain_wrapper, library.add_ir_module)
        short_forms.install(context)
        pipelines = super().define_pipelines()
        for pipeline in pipelines:
            pipeline.passes = [entry for entry in pipeline.passes if entry[0].name() not in _IDLE]
        return pipelines


def _with_plain_wrapper(add: Callable[[Any], None], module: Any) -> None:
    """The code that unpacks a call's arguments is a chain of calls, and not worth optimising."""
    for function in module.functions:
        if function.name.startswith("_ZN7cpython"):
            function.attributes.add("noinline")
            function.attributes.add("optnone")
    add(module)


class _Store:
    """What a Numba dispatcher expects of its cache."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.kernel = f"{function.__module__.partition('.')[2]}.{function.__name__}"
        self.code = function.__code__.co_code.hex()
        self.cache_path = None
        self.held = contextlib.ExitStack()
        """What lasts from a miss until the kernel is compiled."""

    def _name(self, signature: Any, context: Any) -> str:
        tools = (
            sys.version,
            numba.__version__,
            llvmlite.__version__,
            context.codegen().magic_tuple(),
        )
        settings = [getattr(numba.config, setting, None) for setting in _SETTINGS]
        return cache.entry_name(self.kernel, repr((signature, tools, settings, self.code)))

    def _load(self, name: str, context: Any) -> Any:
        data = cache.load(name)
        try:
            return data and compiler.CompileResult._rebuild(context, *pickle.loads(data))
        except Exception:
            return None

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)  # Loading needs no more of Numba than this.
        name = self._name(signature, context)
        if found := self._load(name, context):
            return found
        _announce()
        context.refresh()
        self.held.enter_context(cache.turn_at(name))
        self.held.enter_context(_remembering_types(context.typing_context))
        return self._load(name, context)

    def save_overload(self, signature: Any, result: Any) -> None:
        if not result.library.has_dynamic_globals:
            name = self._name(signature, result.target_context)
            cache.save(name, serialize.dumps(result._replace(type_annotation=None)._reduce()))

    def flush(self) -> None:
        """An entry is never out of date."""


def compiled(function: Callable[..., Any], *, inlined: bool) -> Any:
    """The function as a Numba dispatcher: cached, or else only for kernels to inline."""
    if getattr(numba.config, "DISABLE_JIT", False):
        return function
    if inlined:
        extra: dict[str, Any] = {"forceinline": True, "no_cpython_wrapper": True}
        helper: Any = numba.njit(pipeline_class=_Pipeline, **_OPTIONS, **extra)(function)
        for_types = helper.get_call_template  # It would compile a version for each constant.
        helper.get_call_template = lambda args, kws: for_types(
            tuple(map(types.unliteral, args)), kws
        )
        return helper
    dispatcher = numba.njit(pipeline_class=_Pipeline, **_OPTIONS)(function)
    store, numbas_own = _Store(function), dispatcher.compile

    def compile(signature: Any) -> Any:
        with global_compiler_lock, _without_collections(), store.held:
            return numbas_own(signature)

    dispatcher._cache, dispatcher.compile = store, compile
    return dispatcher


@contextlib.contextmanager
def _without_collections() -> Iterator[None]:
    """Looking for cycles among the compiler's millions of objects takes a tenth of its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@contextlib.contextmanager
def _remembering_types(context: Any) -> Iterator[None]:
    """Numba tries every overload of an operator each time that it meets one. Once is enough."""
    if "resolve_function_type" in vars(context):  # One kernel is being compiled for another.
        yield
        return
    numbas_own = context.resolve_function_type

    def resolve(function: Any, arguments: Any, keywords: Any) -> Any:
        if keywords or isinstance(function, types.Dispatcher):
            return numbas_own(function, arguments, keywords)
        if short := short_forms.signature_of(context, function, arguments):
            return short
        key = function, tuple(arguments)
        if key not in _signatures:
            _signatures[key] = numbas_own(function, arguments, keywords)
        return _signatures[key]

    context.resolve_function_type = resolve
    try:
        yield
    finally:
        del context.resolve_function_type


def _announce() -> None:
    watched = on_terminal() or "ipykernel" in sys.modules
    if watched and not _announced and not os.environ.get(QUIET):
        _announced.append(True)
        kept = cache.writable_folder() is not None
        when = "this happens only once" if kept else "set NUMBA_CACHE_DIR to do this only once"
        print(f"yarnball_sage: compiling for this machine; {when}.", file=sys.stderr, flush=True)
