import { useMemo } from "preact/hooks";
import { currentCut } from "../../data/clusters";
import { admittedBy } from "../../data/filter";
import type { Project } from "../../data/project";
import { search } from "../../data/search";
import { formatted } from "../../drawing/colours";
import { keptSignal } from "../../kept";
import { Toggle } from "../../parts/controls";
import { Table } from "../../parts/Table";
import { openCounts } from "../../review/store";
import { ownFilter, selected } from "../../state";
import { conceptColumns } from "./columns";

export function ConceptsView({ project }: { project: Project }) {
  const { data } = project;
  const cut = currentCut(project);
  const query = keptSignal("concepts query", "");
  const onlyMapped = keptSignal("concepts on the map", false);
  const open = openCounts();
  const columns = useMemo(() => conceptColumns(cut, open), [cut, open]);
  const all = useMemo(() => {
    const flags = admittedBy(project, ownFilter.value);
    return [...data.uris.keys()].filter((concept) => flags[concept]);
  }, [project]);
  const rows = useMemo(() => {
    const found = new Set(search(project, query.value, Infinity).map(({ concept }) => concept));
    return all.filter(
      (concept) =>
        (!query.value.trim() || found.has(concept)) &&
        (!onlyMapped.value || project.rows[concept] >= 0),
    );
  }, [all, query.value, onlyMapped.value]);
  const use = columns.find(({ title }) => title.startsWith("Documents"));
  return (
    <div class="page sheet">
      <Table
        name="concepts"
        columns={columns}
        rows={rows}
        usual={{ by: (use ?? columns[0]).title, isDescending: !!use }}
        uri={(concept) => data.uris[concept]}
        current={selected.value}
      >
        <input
          type="text"
          aria-label="Labels that hold"
          placeholder="Labels that hold…"
          value={query.value}
          onInput={(event) => (query.value = event.currentTarget.value)}
        />
        {data.mapped.length > 0 && <Toggle label="Only those on the map" value={onlyMapped} />}
        <span class="muted" role="status">
          {formatted(rows.length)} {rows.length === 1 ? "concept" : "concepts"}
        </span>
      </Table>
    </div>
  );
}
