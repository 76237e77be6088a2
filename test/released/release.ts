// What release 0.1.0 wrote and held. Users have files like these, so 0.1.0.json.br is never made again or changed.
//   saved     by what it shows: the `command` with --save, its `file`, and what `view` and `debug` (`replay`) printed
//   bank      one more saved run, which is small
//   kernel    the files of kernel/
//   exports   for each file of userland/, the values that it exported
//   labs      by name: the `files` of its folder in labs/, and the `starter` that `lab start` made of them
//   solved    a student's folder of the lab `syscall`, with full marks
import { readFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";

export const release = JSON.parse(
  brotliDecompressSync(readFileSync(new URL("0.1.0.json.br", import.meta.url))).toString(),
);
