// The worker's end of calls from the page. `page/remote.ts` has the other. All that passes is plain data.

/** What a worker offers, by name. */
export type Methods = Record<string, (...parameters: never[]) => unknown>;

export interface Call {
  readonly id: number;
  readonly method: string;
  readonly parameters: readonly unknown[];
}

export type Reply<Notice> =
  | { readonly kind: "result"; readonly id: number; readonly value: unknown }
  /** The user's mistake. The worker goes on. */
  | { readonly kind: "refusal"; readonly id: number; readonly message: string }
  | { readonly kind: "notice"; readonly notice: Notice };

export function reply<Notice>(message: Reply<Notice>): void {
  postMessage(message);
}

/** Any error that `isRefusal` does not know is left uncaught, and the page then ends the worker. */
export function serve(methods: Methods, isRefusal: (error: unknown) => boolean): void {
  addEventListener("message", async ({ data: { id, method, parameters } }: MessageEvent<Call>) => {
    try {
      reply({ kind: "result", id, value: await methods[method](...(parameters as never[])) });
    } catch (error) {
      if (isRefusal(error)) reply({ kind: "refusal", id, message: (error as Error).message });
      else reportError(error);
    }
  });
}
