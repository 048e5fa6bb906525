import { signal } from "@preact/signals";
import { unpack } from "../data/payload";
import { Project } from "../data/project";
import { go, place, project } from "../state";
import { failure, getJson, projectPath, reporting, request } from "./api";

export interface Job {
  id: string;
  project: string;
  state: string;
  progress: number;
  message: string;
  notes: string[];
  error: string | null;
}

const POLL_MILLISECONDS = 300;

export const job = signal<Job | null>(null);

export async function openProject(name: string): Promise<void> {
  const response = await request(projectPath(name, "/viewer-data"));
  const opened = new Project(await unpack(await response.blob()));
  if (place.value.project === name) project.value = opened;
}

/** Starts a job, shows its progress, and then the project as it has become. */
export function startJob(path: string, init: RequestInit): Promise<void> {
  failure.value = "";
  job.value = {
    id: "",
    project: "",
    state: "queued",
    progress: 0,
    message: "sending",
    notes: [],
    error: null,
  };
  return reporting(async () => {
    try {
      let current = (await getJson<{ job: Job }>(path, { ...init, method: "POST" })).job;
      while (["queued", "running"].includes(current.state)) {
        job.value = current;
        await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
        current = await getJson<Job>(`jobs/${current.id}`);
      }
      if (current.error) throw new Error(current.error);
      if (current.state !== "done") return;
      if (place.value.project === current.project) await openProject(current.project);
      else if (!place.value.project) go({ project: current.project });
    } finally {
      job.value = null;
    }
  });
}

export function runPlugin(plugin: string, params: Record<string, unknown>): Promise<void> {
  const headers = { "Content-Type": "application/json" };
  return startJob(projectPath(place.value.project!, "/runs"), {
    headers,
    body: JSON.stringify({ plugin, params }),
  });
}
