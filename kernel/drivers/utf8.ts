// Turns the UART's bytes into characters.

const REPLACEMENT = "\ufffd";

/** A character's bytes may come in different interrupts, so the decoder remembers an unfinished one. */
export class Utf8Decoder {
  private codePoint = 0;
  private bytesMissing = 0;

  /** The text that `byte` completes, which is often none. */
  decode(byte: number): string {
    if ((byte & 0xc0) === 0x80) {
      if (this.bytesMissing === 0) return REPLACEMENT;
      this.codePoint = (this.codePoint << 6) | (byte & 0x3f);
      if (--this.bytesMissing > 0) return "";
      const { codePoint } = this;
      const isValid =
        (codePoint >= 0x80 && codePoint < 0xd800) || (codePoint >= 0xe000 && codePoint <= 0x10ffff);
      return isValid ? String.fromCodePoint(codePoint) : REPLACEMENT;
    }
    const cutShort = this.finish();
    this.bytesMissing = byte < 0x80 ? 0 : byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
    if (byte < 0x80) return cutShort + String.fromCharCode(byte);
    this.codePoint = byte & (0x3f >> this.bytesMissing);
    return cutShort;
  }

  /** What stands for a character that will never be completed, if there is one. */
  finish(): string {
    const text = this.bytesMissing > 0 ? REPLACEMENT : "";
    this.bytesMissing = 0;
    return text;
  }
}
