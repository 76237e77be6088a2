// Lets a busy worker take the page's messages. A timer would do that too, but only every four milliseconds.

const channel = new MessageChannel();
const waiting: (() => void)[] = [];
channel.port1.onmessage = (): void => waiting.shift()?.();

export function defer(next: () => void): void {
  waiting.push(next);
  channel.port2.postMessage(null);
}

export function takeMessages(): Promise<void> {
  return new Promise(defer);
}
