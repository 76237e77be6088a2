// The bundles hold other people's packages, whose licences must travel with them.
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { root } from "./root.mjs";

function noticeOf(folder) {
  const { name, version, license, repository } = JSON.parse(
    readFileSync(join(folder, "package.json"), "utf8"),
  );
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (file === undefined && !(license && repository))
    throw new Error(`${name} is bundled, but has no licence to ship with it`);
  const text =
    file === undefined
      ? `Under the ${license} licence. The package has no copy of it; see ${repository.url ?? repository}`
      : readFileSync(join(folder, file), "utf8").trim();
  return `==== ${name} ${version} ====\n\n${text}\n`;
}

/** `inputs` are the paths of all that was bundled, as esbuild gives them. */
export function licencesOf(inputs) {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => noticeOf(resolve(root, folder)));
  return ["The programs in this folder include these packages.\n", ...notices].join("\n");
}
