import { useId, useState } from "preact/hooks";
import type { Project } from "../data/project";
import { ConceptPicker } from "./ConceptPicker";
import { labelOf } from "./store";
import type { Choices, Finding, Remedy, Slot } from "./types";

const OTHER = "\0";

export function chosenRemedy({ remedies }: Finding, choices: Choices): Remedy | undefined {
  return remedies[Number(choices.remedy ?? 1) - 1];
}

export function valueOf(slot: Slot, choices: Choices): string {
  return choices[slot.name] ?? slot.options[0].value;
}

function shown(project: Project, slot: Slot, value: string): string {
  if (slot.type === "text") return value;
  if (!value) return "the top";
  return project.byUri.has(value)
    ? labelOf(project, value)
    : (slot.options.find((each) => each.value === value)?.label ?? value);
}

export function sentence(project: Project, remedy: Remedy, choices: Choices): string {
  const words = (part: Slot) => `'${shown(project, part, valueOf(part, choices))}'`;
  return remedy.map((part) => (typeof part === "string" ? part : words(part))).join("");
}

function SlotControl({
  project,
  slot,
  value,
  set,
}: {
  project: Project;
  slot: Slot;
  value: string;
  set(value: string): void;
}) {
  const [isSearching, setSearching] = useState(false);
  const id = useId();
  const name = slot.name[0].toUpperCase() + slot.name.slice(1);
  if (slot.type === "text")
    return (
      <>
        <input
          type="text"
          dir="auto"
          aria-label={name}
          size={Math.min(Math.max(value.length + 2, 8), 50)}
          value={value}
          onInput={(event) => set(event.currentTarget.value)}
        />
        {slot.options.length > 1 &&
          slot.options
            .filter((option) => option.value !== value)
            .map((option) => (
              <button class="quiet other" onClick={() => set(option.value)}>
                or “{option.label}”
              </button>
            ))}
      </>
    );
  if (isSearching)
    return (
      <ConceptPicker
        focused
        project={project}
        label={name}
        pick={(uri) => (set(uri), setSearching(false))}
      />
    );
  const values = [...new Set([...slot.options.map((option) => option.value), value])];
  return (
    <select
      id={id}
      aria-label={name}
      value={value}
      onChange={({ currentTarget: { value: picked } }) =>
        picked === OTHER ? setSearching(true) : set(picked)
      }
    >
      {values.map((each) => (
        <option value={each}>{shown(project, slot, each)}</option>
      ))}
      <option value={OTHER}>Another concept…</option>
    </select>
  );
}

/** What accepting does, as sentences whose choices can be changed in place. */
export function Remedies({
  project,
  finding,
  choices,
  setChoices,
}: {
  project: Project;
  finding: Finding;
  choices: Choices;
  setChoices(choices: Choices): void;
}) {
  const { remedies } = finding;
  const chosen = chosenRemedy(finding, choices);
  return (
    <div class="remedies" role="group" aria-label="What accepting does">
      {remedies.map((remedy, at) => {
        const pick = () => setChoices(at ? { remedy: String(at + 1) } : {});
        return (
          <div class={remedy === chosen ? "remedy chosen" : "remedy"}>
            {remedies.length > 1 && (
              <input
                type="radio"
                name="remedy"
                aria-label={sentence(project, remedy, {})}
                checked={remedy === chosen}
                onChange={pick}
              />
            )}
            {remedy === chosen ? (
              <span>
                {remedy.map((part) =>
                  typeof part === "string" ? (
                    part
                  ) : (
                    <SlotControl
                      project={project}
                      slot={part}
                      value={valueOf(part, choices)}
                      set={(value) => setChoices({ ...choices, [part.name]: value })}
                    />
                  ),
                )}
              </span>
            ) : (
              <span onClick={pick}>{sentence(project, remedy, {})}</span>
            )}
          </div>
        );
      })}
    </div>
  );
}
