import { formatted } from "../drawing/colours";

/** Steps through `total` things, `size` at a time. Nothing shows if one page holds them all. */
export function Pager({
  what,
  start,
  size,
  total,
  moveTo,
}: {
  what: string;
  start: number;
  size: number;
  total: number;
  moveTo(start: number): void;
}) {
  const last = size * Math.floor((total - 1) / size);
  // A disabled button would drop the keyboard's focus.
  const step = (name: string, sign: string, to: number) => {
    const isIdle = to === start || to < 0 || to > last;
    return (
      <button
        aria-label={`${name} ${what}`}
        aria-disabled={isIdle}
        onClick={() => isIdle || moveTo(to)}
      >
        {sign}
      </button>
    );
  };
  return total > size ? (
    <div class="pager">
      {step("First", "«", 0)}
      {step("Previous", "‹", start - size)}
      <span class="muted" aria-live="polite">
        {formatted(start + 1)}–{formatted(Math.min(start + size, total))} of {formatted(total)}
      </span>
      {step("Next", "›", start + size)}
      {step("Last", "»", last)}
    </div>
  ) : null;
}
