import { signal } from "@preact/signals";
import { unpack } from "../data/payload";
import { go, payload, place } from "../state";
import { failure, getJson, notice, projectPath, reporting, request } from "./api";

export interface Job {
  id: string;
  project: string;
  state: string;
  progress: number;
  message: string;
  notes: string[];
  error: string | null;
}

const POLL_MILLISECONDS = 150;

export const job = signal<Job | null>(null);

export const pause = (milliseconds: number) =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

export async function openProject(name: string): Promise<void> {
  const response = await request(projectPath(name, "/viewer-data"));
  const opened = await unpack(await response.blob());
  if (place.value.project === name) payload.value = opened;
}

/** Starts a job, shows its progress, and then the project as it has become. */
export function startJob(path: string, init: RequestInit, outcome = ""): Promise<void> {
  failure.value = notice.value = "";
  job.value = {
    id: "",
    project: "",
    state: "queued",
    progress: 0,
    message: "sending",
    notes: [],
    error: null,
  };
  return follow(
    async () => (await getJson<{ job: Job }>(path, { method: "POST", ...init })).job,
    outcome,
  );
}

/** Picks up the job that this tab was following before a reload. */
export async function resumeJob(): Promise<void> {
  const id = sessionStorage.getItem("job");
  if (id) await follow(() => getJson<Job>(`jobs/${id}`), "");
}

function follow(first: () => Promise<Job>, outcome: string): Promise<void> {
  return reporting(async () => {
    try {
      sessionStorage.removeItem("job");
      let current = await first();
      sessionStorage.setItem("job", current.id);
      while (["queued", "running"].includes(current.state)) {
        job.value = current;
        await pause(POLL_MILLISECONDS);
        current = await getJson<Job>(`jobs/${current.id}`);
      }
      sessionStorage.removeItem("job");
      if (current.error) throw new Error(current.error);
      if (current.state !== "done") return void (notice.value = "Cancelled.");
      if (place.value.project === current.project) await openProject(current.project);
      else if (!place.value.project) go({ project: current.project });
      notice.value = outcome;
    } finally {
      job.value = null;
    }
  });
}

export function runPlugin(
  plugin: string,
  params: Record<string, unknown>,
  outcome = "",
): Promise<void> {
  const headers = { "Content-Type": "application/json" };
  return startJob(
    projectPath(place.value.project!, "/runs"),
    {
      headers,
      body: JSON.stringify({ plugin, params }),
    },
    outcome,
  );
}
