// Setting the filter: on the server it is a run of cooccurrence, and elsewhere the page's own work.

import { signal } from "@preact/signals";
import { storedFilter, type Filter } from "../data/filter";
import type { Payload } from "../data/payload";
import type { Project } from "../data/project";
import { hasServer, ownFilter, payload, place } from "../state";
import { cancelJob, job, pause, runPlugin } from "./jobs";

const LOOK_MILLISECONDS = 30;

/** What the user has asked for and the server has yet to deliver. */
const wanted = signal<{ project?: string; filter: Filter } | null>(null);
/** Whether that must wait for a job of another kind. */
export const isFilterWaiting = signal(false);

export const serverFilters = ({ whole }: Project) => hasServer && !!whole.steps.cooccurrence;

/** The filter that the results on show have. */
export function appliedFilter(shown: Project): Filter {
  return serverFilters(shown) ? storedFilter(shown.whole) : ownFilter.value;
}

/** The filter that the controls show. */
export function currentFilter(shown: Project): Filter {
  const asked = wanted.value;
  return asked && asked.project === place.value.project ? asked.filter : appliedFilter(shown);
}

export function changeFilter(shown: Project, changes: Partial<Filter>): void {
  const filter = { ...currentFilter(shown), ...changes };
  if (!serverFilters(shown)) return void (ownFilter.value = filter);
  const isSending = !!wanted.value;
  wanted.value = { project: place.value.project, filter };
  if (!isSending) void send();
}

/** One run at a time; a newer wish ends it. After a failure the controls fall back. */
async function send(): Promise<void> {
  while (wanted.value) {
    do {
      await pause(LOOK_MILLISECONDS);
      isFilterWaiting.value = !!job.value;
    } while (job.value);
    const sent = wanted.value;
    if (sent.project === place.value.project && payload.value) {
      const running = run(sent.filter, payload.value);
      while (job.peek() && (wanted.value === sent || !job.peek()?.id))
        await pause(LOOK_MILLISECONDS);
      const outdated = job.peek();
      if (outdated && wanted.value.project === sent.project) await cancelJob(outdated.id, true);
      await running;
    }
    if (wanted.value === sent) wanted.value = null;
  }
}

async function run({ years, branches, hidden, set }: Filter, { steps }: Payload): Promise<void> {
  await runPlugin("cooccurrence", {
    ...steps.cooccurrence?.params,
    ...(set && { set }),
    years: years.some(Boolean) ? years.map((year) => year || "").join("-") : null,
    branches,
    exclude: hidden,
    exclude_general: false,
  });
}
