import { signal } from "@preact/signals";
import { download } from "../drawing/saving";
import { language, place } from "../state";
import { inPageWords } from "./wording";

export const needsToken = signal(false);
/** The latest failure, until the user dismisses it or starts something else. */
export const failure = signal("");
/** What the last job came to. */
export const notice = signal("");

export function setToken(token: string): void {
  sessionStorage.setItem("token", token);
  needsToken.value = false;
  failure.value = "";
}

export async function request(path: string, init: RequestInit = {}): Promise<Response> {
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
