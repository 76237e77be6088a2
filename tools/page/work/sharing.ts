// The dialog that makes a link to the open program.
import { counted } from "../../../base/text/layout.ts";
import { LoadError } from "../../loader/errors.ts";
import { filesForLink, fragmentFor } from "../../project/link.ts";
import { isSystemFile } from "../../project/paths.ts";
import { button, element } from "../../viewer/elements.ts";
import { openDialog } from "../dialogs.ts";
import { site } from "../site.ts";
import type { Workspace } from "./workspace.ts";

/** Chat and mail programs often cut a longer link. */
const COMFORTABLE_LINK = 4000;

/** A server's address holds its token, which must not be passed on, so there this is only the fragment. */
export async function linkTo({ subject, shipped }: Workspace, isCompact: boolean): Promise<string> {
  const files = filesForLink(shipped.texts, subject);
  if (files.size === 0)
    throw new LoadError("There is nothing to link to. Open a program in the editor first");
  return (
    (site.server ? "" : location.href.split("#")[0]) + (await fragmentFor({ ...subject, files, isCompact }))
  );
}

function copyable(label: string, text: string): HTMLElement {
  const input = element("input", { readonly: "", value: text, "aria-label": label });
  const copy = button("Copy", `Copy: ${label}`, async () => {
    input.select();
    try {
      await navigator.clipboard.writeText(text);
      copy.textContent = "Copied";
    } catch {
      copy.textContent = "Press Ctrl-C";
    }
  });
  return element("div", { class: "copyable" }, element("b", {}, label), input, copy);
}

export async function share(workspace: Workspace): Promise<void> {
  const [link, compact] = await Promise.all([false, true].map((isCompact) => linkTo(workspace, isCompact)));
  const paths = [...filesForLink(workspace.shipped.texts, workspace.subject).keys()];
  const [own, system] = [false, true].map((wanted) => paths.filter((path) => isSystemFile(path) === wanted));
  const carried = [
    ...own.slice(0, 3),
    ...(own.length > 3 ? [counted(own.length - 3, "more file")] : []),
    ...(system.length > 0 ? [`${counted(system.length, "file")} of your kernel and library`] : []),
  ];
  const remarks = [
    `The link carries ${carried.join(", ")} and the flags, as they are now. Opening it runs nothing and overwrites nothing.`,
    site.server ? "Put it after the address of a published site." : "",
    location.protocol === "file:"
      ? "It names a file on this computer, so others need the site published."
      : "",
    link.length > COMFORTABLE_LINK
      ? `It has ${link.length.toLocaleString("en")} characters, which some chat and mail programs cut short.`
      : "",
  ];
  const frame = `<iframe src="${compact.replaceAll("&", "&amp;")}" width="100%" height="480" title="Sojourn"></iframe>`;
  openDialog(
    "Share",
    element("p", {}, remarks.join(" ").trim()),
    copyable("Link", link),
    copyable("Compact view", compact),
    ...(site.server ? [] : [copyable("To embed", frame)]),
  );
}
