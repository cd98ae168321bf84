// Runs a WASI program, which sees the working directory and the source tree: node wasi.mjs PROGRAM ARGUMENT...
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const source = fileURLToPath(new URL("../..", import.meta.url)).replace(/\/$/, "");
const preopens = { ".": ".", [source]: source };
const wasi = new WASI({ version: "preview1", args, env: process.env, preopens, returnOnExit: true });
const module = new WebAssembly.Module(readFileSync(args[0]));
process.exitCode = wasi.start(new WebAssembly.Instance(module, { wasi_snapshot_preview1: wasi.wasiImport }));
