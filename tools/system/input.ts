// Standard input from a file or a pipe.
import { isUnfinishedMark, markedEncoding } from "../loader/text.ts";

const LONGEST_PIECE = 1024;
const LINE_FEED = 10;
const ENCODER = new TextEncoder();

/** It may block, and returns nothing at the end. */
export type ReadMore = () => Uint8Array;

export function chunkOf(bytes: Uint8Array): ReadMore {
  const chunks = [bytes];
  return () => chunks.pop() ?? new Uint8Array();
}

function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let position = 0;
  for (const chunk of chunks) {
    whole.set(chunk, position);
    position += chunk.length;
  }
  return whole;
}

/** Reads no further than it must to tell if there is a mark, since the other end may be waiting for an answer. */
function readOpening(readMore: ReadMore): Uint8Array {
  let opening: Uint8Array = new Uint8Array();
  while (isUnfinishedMark(opening)) {
    const chunk = readMore();
    if (chunk.length === 0) break;
    opening = joined([opening, chunk]);
  }
  return opening;
}

/** Input that begins with a byte-order mark becomes UTF-8 without one. Any other passes as it is. */
function* asUtf8(readMore: ReadMore): Generator<Uint8Array, void> {
  const opening = readOpening(readMore);
  const encoding = markedEncoding(opening);
  const decoder = encoding === undefined ? undefined : new TextDecoder(encoding);
  for (let chunk = opening; chunk.length > 0; chunk = readMore())
    yield decoder ? ENCODER.encode(decoder.decode(chunk, { stream: true })) : chunk;
  if (decoder) yield ENCODER.encode(decoder.decode());
}

/** Cuts input into lines. Where a piece ends depends only on the bytes, never on how the host happened to receive them. */
export function piecesOf(readMore: ReadMore): () => number[] | null {
  const chunks = asUtf8(readMore);
  let buffer: Uint8Array = new Uint8Array();
  let position = 0;
  return () => {
    const piece: number[] = [];
    while (piece.length < LONGEST_PIECE && piece.at(-1) !== LINE_FEED) {
      if (position < buffer.length) piece.push(buffer[position++]);
      else {
        const next = chunks.next();
        if (next.done) break;
        [buffer, position] = [next.value, 0];
      }
    }
    return piece.length === 0 ? null : piece;
  };
}

export function piecesOfText(text: string): () => number[] | null {
  return piecesOf(chunkOf(ENCODER.encode(text)));
}

export function wholeInput(readMore: ReadMore): Uint8Array {
  return joined([...asUtf8(readMore)]);
}

/** Each line as soon as it is whole, whatever ends it. */
export function* linesOfInput(readMore: ReadMore): Generator<string, void> {
  const decoder = new TextDecoder();
  let [unfinished, isAfterReturn] = ["", false];
  for (const chunk of asUtf8(readMore)) {
    for (const character of decoder.decode(chunk, { stream: true })) {
      if (character !== "\r" && character !== "\n") unfinished += character;
      else if (character === "\r" || !isAfterReturn) {
        yield unfinished;
        unfinished = "";
      }
      isAfterReturn = character === "\r";
    }
  }
  if (unfinished !== "") yield unfinished;
}
