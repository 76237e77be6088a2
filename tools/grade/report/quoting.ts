// Commands in a form that can be pasted into a shell.

export function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function commandLine(words: readonly string[]): string {
  return ["sojourn", ...words].map(quoted).join(" ");
}
