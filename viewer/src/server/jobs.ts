import { batch, signal } from "@preact/signals";
import { unpack } from "../data/payload";
import { go, payload, place } from "../state";
import { VIEWS } from "../views/catalog";
import { early, failure, getJson, notice, projectPath, reporting, request } from "./api";

export interface Job {
  id: string;
  project: string;
  action: string;
  state: string;
  progress: number;
  message: string;
  notes: string[];
  error: string | null;
  /** How often it has offered its results so far. */
  early: number;
}

/** The wait between two looks at a job grows with its age, up to the longest. */
const POLL = { shortest: 30, longest: 300, shareOfAge: 0.03 };

export const job = signal<Job | null>(null);
/** The id of a job that is cancelled only because the next replaces it. */
let replaced = "";

export const pause = (milliseconds: number) =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

const isUnfinished = ({ state }: Job) => ["queued", "running"].includes(state);

/** As a running job has it so far, or else as it is stored. */
export async function openProject(name: string): Promise<void> {
  const running = job.value?.project === name && isUnfinished(job.value) ? job.value : null;
  const soFar = running?.early ? await request(`jobs/${running.id}/viewer-data`) : null;
  const isEarly = soFar?.status === 200;
  const opened = await unpack(
    await (isEarly ? soFar : await request(projectPath(name, "/viewer-data"))).blob(),
  );
  const isOvertaken = isEarly && !(job.value?.id === running?.id && isUnfinished(job.value!));
  if (place.value.project !== name || isOvertaken) return;
  batch(() => ([payload.value, early.value] = [opened, isEarly ? name : ""]));
}

/** Starts a job, shows its progress and its map, and then the project as it has become. */
export function startJob(path: string, init: RequestInit, outcome = ""): Promise<void> {
  failure.value = notice.value = "";
  job.value = {
    id: "",
    project: "",
    action: "",
    state: "queued",
    progress: 0,
    message: "sending",
    notes: [],
    error: null,
    early: 0,
  };
  return follow(
    async () => (await getJson<{ job: Job }>(`${path}?early`, { method: "POST", ...init })).job,
    outcome,
  );
}

/** Picks up the job that this tab was following before a reload. */
export async function resumeJob(): Promise<void> {
  const id = sessionStorage.getItem("job");
  if (id) await follow(() => getJson<Job>(`jobs/${id}`), "");
}

export function cancelJob(id: string, isReplaced = false): Promise<void> {
  if (isReplaced) replaced = id;
  return reporting(() => request(`jobs/${id}`, { method: "DELETE" }));
}

function follow(first: () => Promise<Job>, outcome: string): Promise<void> {
  return reporting(async () => {
    let ended: Job | undefined;
    try {
      sessionStorage.removeItem("job");
      const started = await first();
      sessionStorage.setItem("job", started.id);
      ended = await untilItEnds(started);
      sessionStorage.removeItem("job");
      if (ended.state === "done") {
        if (place.value.project === ended.project) await openProject(ended.project);
        else if (!place.value.project) go({ project: ended.project });
        notice.value = outcome;
      } else if (ended.id !== replaced) {
        if (ended.action === "create" && place.value.project === ended.project) go({ project: "" });
        if (ended.error) throw new Error(ended.error);
        notice.value = "Cancelled.";
      }
    } finally {
      job.value = null;
      if (ended?.id !== replaced) await withdrawEarlyResults();
    }
  });
}

async function untilItEnds(current: Job): Promise<Job> {
  const start = performance.now();
  let shown = 0;
  for (job.value = current; isUnfinished(current); job.value = current) {
    if (current.early > shown && (!shown || viewLacksResults())) {
      if (place.value.project === current.project) await openProject(current.project);
      else if (!place.value.project && !shown) go({ project: current.project });
      shown = current.early;
    }
    const age = performance.now() - start;
    await pause(Math.min(POLL.shortest + POLL.shareOfAge * age, POLL.longest));
    current = await getJson<Job>(`jobs/${current.id}`);
  }
  return current;
}

/** A view that has its results is not disturbed by those of the others. */
function viewLacksResults(): boolean {
  const view = place.value.view || "overview";
  return view === "overview" || !!(payload.value && VIEWS[view]?.lack?.(payload.value));
}

/** What a job that came to nothing has shown must not stay. */
async function withdrawEarlyResults(): Promise<void> {
  try {
    if (early.value && early.value === place.value.project) await openProject(early.value);
  } finally {
    early.value = "";
  }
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
