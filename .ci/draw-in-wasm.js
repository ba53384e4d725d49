// Runs the module that `wasm/draw.rs` builds to, with nothing imported, and saves what it draws.
import { readFileSync, writeFileSync } from "node:fs";
import { argv } from "node:process";

const [modulePath, svgPath] = argv.slice(2);
const { exports: wasm } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(modulePath)));
const start = /** @type {() => number} */ (wasm.draw)();
const bytes = new Uint8Array(/** @type {WebAssembly.Memory} */ (wasm.memory).buffer, start);
writeFileSync(svgPath, bytes.subarray(0, bytes.indexOf(0)));
