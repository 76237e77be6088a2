// Standard input from a file or a pipe.

const LONGEST_PIECE = 1024;
const LINE_FEED = 10;

/**
 * Cuts input into lines. Where a piece ends depends only on the bytes, never on how the host happened to
 * receive them. `readMore` may block, and returns nothing at the end.
 */
export function piecesOf(readMore: () => Uint8Array): () => number[] | null {
  let buffer: Uint8Array = new Uint8Array();
  let position = 0;
  return () => {
    const piece: number[] = [];
    while (piece.length < LONGEST_PIECE && piece.at(-1) !== LINE_FEED) {
      if (position === buffer.length) [buffer, position] = [readMore(), 0];
      if (buffer.length === 0) break;
      piece.push(buffer[position++]);
    }
    return piece.length === 0 ? null : piece;
  };
}

export function piecesOfText(text: string): () => number[] | null {
  const chunks = [new TextEncoder().encode(text)];
  return piecesOf(() => chunks.pop() ?? new Uint8Array());
}
