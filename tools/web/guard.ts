// Decides who may be served. The page can read and write the folder that the server runs in, so only its user may have it.
import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";

export interface Refusal {
  readonly status: number;
  readonly reason: string;
}

function isToken(given: string, token: string): boolean {
  const [one, other] = [Buffer.from(given), Buffer.from(token)];
  return one.length === other.length && timingSafeEqual(one, other);
}

/** Undefined if `request` may be served. */
export function refusalOf(request: IncomingMessage, token: string, isSocket: boolean): Refusal | undefined {
  const { host = "", origin } = request.headers;
  // Another site can make a name of its own lead to this computer, but the browser still sends that name.
  const hosts = ["127.0.0.1", "localhost"].map(
    (name) => new URL(`http://${name}:${request.socket.localPort}`).host,
  );
  if (!hosts.includes(host))
    return { status: 403, reason: `This server answers only as ${hosts.join(" or ")}.` };
  // Any site may open a WebSocket, but the browser always says which one did.
  if ((isSocket || origin !== undefined) && origin !== `http://${host}`)
    return { status: 403, reason: "Only this server's own page may connect to it." };
  const [path, query] = (request.url ?? "").split("?", 2);
  if (!isToken(new URLSearchParams(query).get("token") ?? "", token))
    return {
      status: 403,
      reason: "The token is missing or wrong. Open the whole address that sojourn web printed.",
    };
  return isSocket && path !== "/" ? { status: 404, reason: "There is no such socket." } : undefined;
}
