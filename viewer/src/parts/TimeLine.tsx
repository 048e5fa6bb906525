import type { TrendsResult } from "../data/payload";
import { trendColour } from "../data/trends";
import { formatted } from "../drawing/colours";

const HEIGHT = 100;

export function periodName({ years, period }: TrendsResult, at: number): string {
  const first = years.at(at)!;
  return period > 1 ? `${first}–${first + period - 1}` : String(first);
}

/** A share of the documents in each period, as bars from zero. */
export function TimeLine({
  trends,
  counts,
  trend,
}: {
  trends: TrendsResult;
  counts: number[];
  trend: number;
}) {
  const { years, period, documents } = trends;
  const shares = counts.map((count, at) => count / (documents[at] || 1));
  const most = Math.max(...shares) || 1;
  const left = (at: number) => (years[at] - years[0]) / period;
  const peak = `${formatted(100 * most)}%`;
  return (
    <div class="time-line">
      <svg
        role="img"
        aria-label={`Share of the documents over time: at most ${peak}, in ${periodName(trends, shares.indexOf(most))}`}
        viewBox={`0 0 ${left(years.length - 1) + 1} ${HEIGHT}`}
        preserveAspectRatio="none"
        fill={trendColour(trend)}
      >
        {shares.map((share, at) => (
          <g>
            <title>{`${periodName(trends, at)}: ${formatted(counts[at])} of ${formatted(documents[at])} documents`}</title>
            <rect x={left(at)} width={1} height={HEIGHT} fill="transparent" />
            <rect
              x={left(at) + 0.08}
              y={HEIGHT * (1 - share / most)}
              width={0.84}
              height={(HEIGHT * share) / most}
            />
          </g>
        ))}
      </svg>
      <div class="spread muted">
        <span>{periodName(trends, 0)}</span>
        <span>highest {peak}</span>
        <span>{periodName(trends, -1)}</span>
      </div>
    </div>
  );
}
