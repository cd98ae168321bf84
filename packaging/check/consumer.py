"""Reads a cycle and writes it, through cffi: python3 consumer.py ssexp.cdef libssexp.so"""

import sys
from pathlib import Path

from cffi import FFI  # type: ignore[import-untyped, import-not-found, unused-ignore]

ffi = FFI()
ffi.cdef(Path(sys.argv[1]).read_text("utf-8"))
ss = ffi.dlopen(sys.argv[2])

store = ffi.gc(ss.ss_store_new(), ss.ss_store_free)
source, ring = b"#7=(a . #7#)", ffi.new("ss_node *")
assert ss.ss_read_from_string(store, source, len(source), ffi.NULL, ring) == ss.SS_OK
assert ss.ss_node_kind(store, ring[0]) == ss.SS_KIND_PAIR and ss.ss_cdr(store, ring[0]) == ring[0]

port = ss.ss_open_output_stdio(sys.stdout)
assert ss.ss_write(store, ring[0], port, ffi.NULL) == ss.SS_OK
assert ss.ss_port_close(port) == ss.SS_OK
ss.ss_port_free(port)
assert ss.ss_read_from_string(store, b")", 1, ffi.NULL, ring) == ss.SS_ERROR_SYNTAX and ring[0] == ss.SS_NO_NODE
