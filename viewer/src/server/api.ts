import { signal } from "@preact/signals";
import { download } from "../drawing/saving";
import { language, place } from "../state";
import { inPageWords } from "./wording";

export const needsToken = signal(false);
/** The latest failure, until the user dismisses it or starts something else. */
export const failure = signal("");
/** What the last job came to. */
export const notice = signal("");

/** The project whose results on show are a running job's, and not yet the server's. */
export const early = signal("");

/** Questions about such a project wait, since the server would answer for its old state. */
async function untilStored(path: string): Promise<void> {
  const name = early.peek();
  const isQuestion = !/\/viewer-data$|\?early$/.test(path);
  if (!(name && isQuestion && path.startsWith(projectPath(name, "/")))) return;
  await new Promise<void>((resolve) => {
    const stop = early.subscribe((now) => {
      if (now === name) return;
      stop();
      if (place.peek().project === name) resolve(); // else nobody is left to hear the answer
    });
  });
}

export function setToken(token: string): void {
  sessionStorage.setItem("token", token);
  needsToken.value = false;
  failure.value = "";
}

export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  await untilStored(path);
  const token = sessionStorage.getItem("token");
  const headers = { ...init.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(`api/v1/${path}`, { ...init, headers }).catch(() => {
    throw new Error(
      "The server does not answer. Check that it is running, and that the upload is within its limit.",
    );
  });
  if (response.ok) return response;
  needsToken.value = response.status === 401;
  const problem = await response.json().catch(() => ({ detail: response.statusText }));
  throw new Error(
    needsToken.value ? (token ? "That token is not the server's." : "") : problem.detail,
  );
}

export async function getJson<Answer>(path: string, init?: RequestInit): Promise<Answer> {
  return (await request(path, init)).json();
}

export function projectPath(name: string, rest = ""): string {
  return `projects/${encodeURIComponent(name)}${rest}`;
}

/** Downloads an export or a picture of the open project, with its labels in the page's language. */
export function saveFromServer(path: string, file: string): Promise<void> {
  const query = language.value && `language=${encodeURIComponent(language.value)}`;
  const rest = query ? `${path}${path.includes("?") ? "&" : "?"}${query}` : path;
  return reporting(async () =>
    download(await (await request(projectPath(place.value.project!, rest))).blob(), file),
  );
}

export async function reporting(work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    failure.value = inPageWords((error as Error).message);
  }
}
