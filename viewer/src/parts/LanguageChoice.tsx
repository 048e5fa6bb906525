import { useMemo } from "preact/hooks";
import { languageName, languagesOf, primaryTag } from "../data/language";
import type { Project } from "../data/project";
import { go, language } from "../state";

export function LanguageChoice({ project: { whole } }: { project: Project }) {
  const own = primaryTag(whole.summary.language);
  const others = useMemo(() => languagesOf(whole).filter((tag) => tag !== own), [whole]);
  return others.length ? (
    <select
      aria-label="Label language"
      title="The language of the labels"
      value={others.includes(language.value) ? language.value : ""}
      onChange={(event) => go({ language: event.currentTarget.value })}
    >
      <option value="">{own ? languageName(own) : "Untagged labels"}</option>
      {others.map((tag) => (
        <option value={tag}>{languageName(tag)}</option>
      ))}
    </select>
  ) : null;
}
