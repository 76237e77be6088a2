// What the server answers over HTTP: the page, its parts, and the user's folder.
import type { IncomingMessage } from "node:http";
import { basename } from "node:path";
import * as v from "valibot";
import { isHidden } from "../grade/manifest.ts";
import { FILES_ROUTE, type PageData, type Parts } from "../live/site.ts";
import { documentOf } from "../platform/document.ts";
import { explanationOf } from "../platform/folders.ts";
import { root } from "../platform/installation.ts";
import { installedLabs, isShipped } from "../platform/labs.ts";
import type { JobRequest } from "../platform/sources.ts";
import { DEFAULT_FLAGS, machineFlagsOf } from "../project/flags.ts";
import { LARGEST_FILE, PROJECT } from "../project/paths.ts";
import { PART_NAMES, partScript } from "../site/parts.ts";
import type { ServedFolder } from "./folder.ts";

/** Two texts, even if JSON escapes much of them. */
const LARGEST_BODY = 8 * LARGEST_FILE;
const text = v.nullable(v.pipe(v.string(), v.maxLength(LARGEST_FILE)));
const FILE_WRITE = v.object({ path: v.string(), text, expected: text });

export interface Answer {
  readonly status: number;
  readonly type: string;
  readonly body: string;
}

export function refusal(status: number, body: string): Answer {
  return { status, type: "text/plain", body };
}

/** Undefined if it is too long, or no JSON. */
async function bodyOf(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of request as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size <= LARGEST_BODY) chunks.push(chunk);
    }
    return size > LARGEST_BODY ? undefined : JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    return undefined;
  }
}

export class Routes {
  private readonly labs = installedLabs(root).filter(({ tests }) => !tests.every(isHidden));
  private readonly page: string;

  constructor(
    job: JobRequest,
    private readonly folder: ServedFolder,
    token: string,
  ) {
    const own = { ownKernel: job.kernel !== undefined, ownOverlay: job.overlay !== undefined };
    const data: PageData = {
      parts: Object.fromEntries(
        PART_NAMES.map((name) => [name, `${name}.js?token=${token}`]),
      ) as unknown as Parts<string>,
      examples: [],
      ownLabs: this.labs.filter((lab) => !isShipped(root, lab)).map(({ name }) => name),
      server: {
        folder: basename(job.directory),
        flags: machineFlagsOf({ ...DEFAULT_FLAGS, ...job, ...own }),
      },
    };
    this.page = documentOf("live", "Sojourn", data);
  }

  /** For a request that the guard has let through. */
  async answer(request: IncomingMessage): Promise<Answer> {
    const [path, query] = (request.url ?? "").split("?", 2);
    const part = PART_NAMES.find((name) => path === `/${name}.js`);
    try {
      if (path === FILES_ROUTE)
        return await this.answerFiles(request, new URLSearchParams(query).get("project") ?? "");
      if (path !== "/" && part === undefined) return refusal(404, "There is no such page.");
      if (request.method !== "GET") return refusal(405, "This page takes only GET.");
      if (part === undefined) return { status: 200, type: "text/html", body: this.page };
      return {
        status: 200,
        type: "text/javascript",
        body: partScript(part, { labs: this.labs, examples: [] }),
      };
    } catch (error) {
      return refusal(422, explanationOf(error));
    }
  }

  private async answerFiles(request: IncomingMessage, project: string): Promise<Answer> {
    const json = (value: unknown): Answer => ({
      status: 200,
      type: "application/json",
      body: JSON.stringify(value),
    });
    if (!v.is(PROJECT, project)) return refusal(400, "That is no project's name.");
    if (request.method === "GET") return json(this.folder.list(project));
    if (request.method !== "PUT") return refusal(405, "The folder takes only GET and PUT.");
    const write = await bodyOf(request);
    return v.is(FILE_WRITE, write)
      ? json(this.folder.write(project, write))
      : refusal(400, "A file may hold at most 1 MiB of text.");
  }
}
