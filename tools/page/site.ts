// What the page knows of its site, and how it loads the site's parts.
import { PART_RECEIVER, type PageData, type PartName } from "../live/site.ts";
import { LoadError } from "../loader/errors.ts";
import { element } from "../viewer/elements.ts";

export const site: PageData = JSON.parse(document.getElementById("data")?.textContent ?? "");

const received = new Map<string, string>();
const loading = new Map<PartName, Promise<Uint8Array<ArrayBuffer>>>();
Object.assign(window, { [PART_RECEIVER]: (name: string, data: string) => received.set(name, data) });

async function fetchPart(name: PartName): Promise<Uint8Array<ArrayBuffer>> {
  const script = element("script", { src: site.parts[name] });
  await new Promise((resolve) => {
    script.onload = script.onerror = resolve;
    document.head.append(script);
  });
  script.remove();
  const characters = atob(received.get(name) ?? "");
  received.delete(name);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(unpacked).arrayBuffer());
}

/** Fails with a `LoadError`, and can then be tried again. */
export function loadPart(name: PartName): Promise<Uint8Array<ArrayBuffer>> {
  const part =
    loading.get(name) ??
    fetchPart(name).catch(() => {
      loading.delete(name);
      const file = site.parts[name].split("?")[0];
      throw new LoadError(
        `The page could not load its file ${file}. Check the connection, or reload: the site may have been renewed`,
      );
    });
  loading.set(name, part);
  return part;
}
