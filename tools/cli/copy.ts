// `sojourn copy`: puts a demo in the user's folder, and says what to do with it.
import { counted } from "../../base/text/layout.ts";
import { copyDemo } from "../platform/demo-copy.ts";
import { root } from "../platform/installation.ts";
import { writeFully } from "../platform/streams.ts";
import { SUPPORT } from "../project/demos.ts";

export function copy(name: string): void {
  const { main, written, kept } = copyDemo(root, name, process.cwd());
  const folders = [
    ...new Set(written.filter((path) => path !== main).map((path) => `${path.split("/")[0]}/`)),
  ];
  const others = written.filter((path) => path !== main).length;
  const rest =
    others > 0 ? `, and ${counted(others, "file")} that it imports into ${folders.join(" and ")}` : "";
  const uses = main.endsWith(".csv")
    ? [`sojourn run tasks --sched fixed --clock ideal -- ${main}`]
    : [
        `sojourn run ${main} -- --help`,
        `sojourn check ${main} -- ARGUMENTS`,
        `./${main}, in Sojourn's shell`,
      ];
  const lines = [
    written.length === 0 ? `${main} is already here.` : `Copied ${main}${rest}.`,
    ...(kept.length > 0
      ? [`Kept your own ${kept.join(", ")}. For the shipped text, delete ${SUPPORT}/ and copy again.`]
      : []),
    "Edit it, and then:",
    ...uses.map((use) => `  ${use}`),
  ];
  writeFully(1, `${lines.join("\n")}\n`);
}
