-- Reads a cycle and writes it, from LuaJIT: luajit consumer.lua ssexp.cdef libssexp.so
local ffi = require("ffi")
ffi.cdef(assert(io.open(arg[1])):read("*a"))
local ss = ffi.load(arg[2])

local store = ffi.gc(ss.ss_store_new(), ss.ss_store_free)
local source, ring = "#7=(a . #7#)", ffi.new("ss_node[1]")
assert(ss.ss_read_from_string(store, source, #source, nil, ring) == ss.SS_OK)
assert(ss.ss_node_kind(store, ring[0]) == ss.SS_KIND_PAIR and ss.ss_cdr(store, ring[0]) == ring[0])

local port = ss.ss_open_output_stdio(io.stdout)
assert(ss.ss_write(store, ring[0], port, nil) == ss.SS_OK)
ss.ss_port_free(port)
assert(ss.ss_read_from_string(store, ")", 1, nil, ring) == ss.SS_ERROR_SYNTAX and ring[0] == ss.SS_NO_NODE)
