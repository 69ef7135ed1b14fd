// The page's side of `server.rs`.

import { command } from "./dom";
import type { State } from "./state";

/** Reports each state, and `null` when the viewer has gone. Another viewer at this address reloads the page. */
export function subscribe(listener: (state: State | null) => void): void {
  let viewer: string | undefined;
  let events: EventSource | undefined;
  const connect = (): void => {
    events?.close();
    // A browser allows six connections to a server, so tabs in the background give theirs up.
    if (document.hidden && viewer !== undefined) return;
    events = new EventSource("events");
    events.onerror = () => listener(null);
    events.onmessage = (event: MessageEvent<string>) => {
      const state = JSON.parse(event.data) as State;
      viewer ??= state.viewer;
      if (viewer === state.viewer) listener(state);
      else location.reload();
    };
  };
  document.addEventListener("visibilitychange", connect);
  connect();
}

export async function fetchScene(): Promise<ArrayBuffer> {
  return (await request("scene.glb", {})).arrayBuffer();
}

export async function fetchJson<T>(path: string): Promise<T> {
  return (await (await request(path, {})).json()) as T;
}

export function post(path: string, body: object = {}): Promise<Response> {
  return request(path, { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) });
}

async function request(path: string, options: RequestInit): Promise<Response> {
  const response = await fetch(path, options).catch(() => null);
  if (!response) throw new Error(`ff3dc ${command()} is no longer running`);
  if (!response.ok) throw new Error(await response.text());
  return response;
}
