/** Text out of someone else's run, with nothing left in it that a terminal would act on. */
export function plainText(text: string): string {
  return text.replace(/\p{Cc}\[[0-?]*[ -/]*[@-~]|\p{Cc}/gu, (found) => {
    if (found.startsWith("\x1b")) return "";
    return (found[0] === "\n" || found[0] === "\t" ? found[0] : "") + found.slice(1);
  });
}
