import { useState } from "preact/hooks";
import { admittedBy } from "../data/filter";
import type { Trend, TrendsResult } from "../data/payload";
import type { Project } from "../data/project";
import { trendColour, trendWords } from "../data/trends";
import { formatted } from "../drawing/colours";
import { fitted } from "../drawing/lettering";
import { MUTED } from "../drawing/painter";
import { savePicture, type PictureFormat } from "../drawing/saving";
import { keptSignal } from "../kept";
import { Choice, Empty, SaveButtons } from "../parts/controls";
import { ConceptLink } from "../parts/links";
import { Pager } from "../parts/Pager";
import { periodName, TimeLine } from "../parts/TimeLine";
import { inPageWords } from "../server/wording";
import { ownFilter } from "../state";

const PAGE = 12;

export function TrendsView({ project }: { project: Project }) {
  const { result, notes } = project.data.steps.trends!;
  const level = keptSignal("trends of", "concepts");
  const flags = admittedBy(project, ownFilter.value);
  const sides = (
    level.value === "concepts"
      ? [result.rising, result.falling]
      : [result.branches_rising, result.branches_falling]
  ).map((side) => side.filter(({ uri }) => flags[project.byUri.get(uri)!]));
  if (result.years.length < 2)
    return <Empty title="Too few years for a trend">Widen the filter's years, or reset it.</Empty>;
  const documents = result.documents.reduce((a, b) => a + b, 0);
  return (
    <div class="page">
      <div class="spread wrapping">
        <h1>What is rising, and what is falling</h1>
        <div class="buttons">
          <Choice
            label="Trends of"
            value={level}
            options={[
              ["concepts", "Concepts"],
              ["branches", "Branches"],
            ]}
          />
          <SaveButtons save={(format) => save(project, result, sides, format)} />
        </div>
      </div>
      <p class="muted">
        Shares of the {formatted(documents)} dated documents in “{result.set}”, {span(result)}. Only
        changes that chance does not explain are listed, the strongest first.
      </p>
      {notes.map((note) => (
        <p class="notice">{inPageWords(note)}</p>
      ))}
      {!sides.flat().length && (
        <p class="notice">
          Few years or few documents seldom show a trend. Try the branches, a wider filter, or the
          map coloured by “Mean year”.
        </p>
      )}
      <div class="halves">
        {["Rising", "Falling"].map((title, at) => (
          <Side key={title + level.value} project={project} title={title} trends={sides[at]} />
        ))}
      </div>
    </div>
  );
}

const span = (result: TrendsResult) => `${periodName(result, 0)} to ${periodName(result, -1)}`;

function Side({ project, title, trends }: { project: Project; title: string; trends: Trend[] }) {
  const [start, setStart] = useState(0);
  const { result } = project.data.steps.trends!;
  return (
    <section aria-label={title}>
      <div class="spread">
        <h2>
          {title} <span class="muted">{formatted(trends.length)}</span>
        </h2>
        <Pager
          what={title.toLowerCase()}
          start={start}
          size={PAGE}
          total={trends.length}
          moveTo={setStart}
        />
      </div>
      {!trends.length && <p class="muted">Nothing is clearly {title.toLowerCase()}.</p>}
      <ul class="trends">
        {trends.slice(start, start + PAGE).map(({ uri, trend, counts, documents }) => (
          <li key={uri}>
            <div>
              <ConceptLink concept={project.byUri.get(uri)!} />
              <div class="muted">
                <span style={{ color: trendColour(trend) }}>{trendWords(trend)}</span> ·{" "}
                {formatted(documents)} documents
              </div>
            </div>
            <TimeLine trends={result} counts={counts} trend={trend} />
          </li>
        ))}
      </ul>
    </section>
  );
}

/** The first page of both sides. */
function save(project: Project, result: TrendsResult, sides: Trend[][], format: PictureFormat) {
  const [column, row, plot, top] = [460, 46, 170, 84];
  const rows = Math.min(Math.max(sides[0].length, sides[1].length), PAGE);
  savePicture("trends", format, 2 * column + 20, top + row * rows + 10, (painter) => {
    const title = `Share of the documents in “${result.set}”, ${span(result)}`;
    painter.text(title, 20, 26, { size: 16, bold: true });
    sides.forEach((side, at) => {
      const x = 20 + at * column;
      painter.text(at ? "Falling" : "Rising", x, 62, { size: 14, bold: true });
      side.slice(0, PAGE).forEach(({ uri, trend, counts }, place) => {
        const y = top + place * row;
        const label = project.label(project.byUri.get(uri)!);
        painter.text(fitted(label, 13, column - plot - 50), x, y + 10, { size: 13 });
        painter.text(trendWords(trend), x, y + 27, { size: 11, fill: MUTED });
        const shares = counts.map((count, period) => count / (result.documents[period] || 1));
        const [width, scale] = [plot / shares.length, 34 / Math.max(...shares)];
        shares.forEach((share, period) => {
          const [left, height] = [x + column - plot - 40 + period * width, share * scale];
          painter.rect([left, y + 34 - height, 0.84 * width, height], { fill: trendColour(trend) });
        });
      });
    });
  });
}
