import { useSignal } from "@preact/signals";
import type { Project } from "../data/project";
import { Choice } from "../parts/controls";
import { ConceptPicker } from "./ConceptPicker";
import { act, labelOf } from "./store";
import type { Choices } from "./types";

interface Proposal {
  title: string;
  /** A concept to search for, a text to type, or one of these. */
  asks: "concept" | "text" | [value: string, label: string][];
  edit(value: string): [action: string, parts: Choices];
}

function proposalsFor(project: Project, number: number): Proposal[] {
  const { uris, texts } = project.whole;
  const concept = uris[number];
  const listed = (concepts: number[] = []) =>
    concepts.map((each): [string, string] => [uris[each], project.label(each)]);
  const linking =
    (action: string, relation: string): Proposal["edit"] =>
    (target) => [action, { concept, relation, target }];
  const labels: [string, string][] = [];
  for (let row = texts.concepts.indexOf(number); texts.concepts[row] === number; row++) {
    const [kind, language, label] = [texts.kinds[row], texts.languages[row], texts.texts[row]];
    if (kind !== "pref") labels.push([JSON.stringify({ kind, language, label }), label]);
  }
  const proposals: Proposal[] = [
    {
      title: "Add an alternative label",
      asks: "text",
      edit: (label) => ["label", { concept, label }],
    },
    {
      title: "Change the preferred label",
      asks: "text",
      edit: (label) => ["label", { concept, label, kind: "pref" }],
    },
    {
      title: "Remove a label",
      asks: labels,
      edit: (label) => ["unlabel", { concept, ...JSON.parse(label) }],
    },
    {
      title: "Add a narrower concept",
      asks: "text",
      edit: (label) => ["add", { label, parent: concept }],
    },
    { title: "Move it under", asks: "concept", edit: (parent) => ["move", { concept, parent }] },
    { title: "Add a broader link to", asks: "concept", edit: linking("link", "broader") },
    {
      title: "Remove the broader link to",
      asks: listed(project.parents.get(number)),
      edit: linking("unlink", "broader"),
    },
    { title: "Add a related link to", asks: "concept", edit: linking("link", "related") },
    {
      title: "Remove the related link to",
      asks: listed(project.related(number)),
      edit: linking("unlink", "related"),
    },
    {
      title: "Retire it into",
      asks: "concept",
      edit: (successor) => ["retire", { concept, successor }],
    },
  ];
  return proposals.filter(({ asks }) => asks.length);
}

export function Propose({ project, concept }: { project: Project; concept: number }) {
  const proposals = proposalsFor(project, concept);
  const [title, typed, note] = [useSignal(proposals[0].title), useSignal(""), useSignal("")];
  const outcome = useSignal({ text: "", isRefusal: false });
  const { asks, edit } = proposals.find((each) => each.title === title.value)!;
  const options = Array.isArray(asks) ? new Map(asks) : undefined;
  const value = options && !options.has(typed.value) ? [...options.keys()][0] : typed.value;
  const isKnown = asks !== "concept" || project.byUri.has(value);
  const submit = async (event: SubmitEvent) => {
    event.preventDefault();
    const [action, choose] = edit(value);
    const words = `'${project.label(concept)}': ${title.value} '${options?.get(value) ?? labelOf(project, value)}'`;
    try {
      const { decided } = await act(
        { action: "propose", targets: [action], choose, note: note.value },
        words,
      );
      outcome.value = { text: `Accepted: ${decided![0].change}`, isRefusal: false };
      typed.value = note.value = "";
    } catch (error) {
      outcome.value = { text: (error as Error).message, isRefusal: true };
    }
  };
  return (
    <details
      class="propose"
      onToggle={({ currentTarget }) => currentTarget.scrollIntoView({ block: "nearest" })}
    >
      <summary>Propose an edit</summary>
      <form onSubmit={submit}>
        <div onChange={() => (typed.value = "")}>
          <Choice label="Edit" value={title} options={proposals.map((each) => each.title)} />
        </div>
        {asks === "text" && (
          <input
            type="text"
            dir="auto"
            aria-label="Label"
            placeholder="Label"
            required
            value={value}
            onInput={(event) => (typed.value = event.currentTarget.value)}
          />
        )}
        {asks === "concept" && (
          <ConceptPicker
            project={project}
            label="The other concept"
            pick={(uri) => (typed.value = uri)}
          />
        )}
        {asks === "concept" && isKnown && <strong dir="auto">{labelOf(project, value)}</strong>}
        {options && (
          <select
            aria-label="Which"
            value={value}
            onChange={(event) => (typed.value = event.currentTarget.value)}
          >
            {[...options].map(([each, label]) => (
              <option value={each}>{label}</option>
            ))}
          </select>
        )}
        <input
          type="text"
          dir="auto"
          aria-label="Note on the edit"
          placeholder="Note"
          value={note.value}
          onInput={(event) => (note.value = event.currentTarget.value)}
        />
        <button class="primary" disabled={!value || !isKnown}>
          Accept this edit
        </button>
        <p class={outcome.value.isRefusal ? "refused" : "muted"} role="status">
          {outcome.value.text}
        </p>
      </form>
    </details>
  );
}
