import { failure, notice, setToken } from "./api";
import { isFilterWaiting } from "./filtering";
import { cancelJob, job } from "./jobs";
import { inPageWords, progressWords } from "./wording";

export function Status() {
  const current = job.value;
  return (
    <>
      {failure.value && (
        <div class="banner failed" role="alert">
          <span>{failure.value}</span>
          <button onClick={() => (failure.value = "")}>Dismiss</button>
        </div>
      )}
      {notice.value && (
        <div class="banner" role="status">
          <span>{notice.value}</span>
          <button onClick={() => (notice.value = "")}>Dismiss</button>
        </div>
      )}
      {current && (
        <div class="banner working" role="status">
          <progress value={current.progress} aria-label="Progress" />
          <span>
            {progressWords(current.message)}
            <span class="muted">{inPageWords(current.notes.at(-1) ?? "")}</span>
            {isFilterWaiting.value && (
              <strong>Your filter applies when this ends. Keep the page open.</strong>
            )}
          </span>
          <button disabled={!current.id} onClick={() => cancelJob(current.id)}>
            {current.action === "create" ? "Discard the project" : "Cancel"}
          </button>
        </div>
      )}
    </>
  );
}

export function TokenForm() {
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    setToken(String(new FormData(event.target as HTMLFormElement).get("token")).trim());
  };
  return (
    <form class="empty" onSubmit={submit}>
      <h2>This server needs its token</h2>
      <p>Ask whoever started it.</p>
      <input type="password" name="token" aria-label="Token" required />
      <button class="primary">Continue</button>
    </form>
  );
}
