// Fields for the reading options that bear on the files chosen.

import { useId } from "preact/hooks";
import { namesColumn, OPTIONS, type Option, type Values } from "./options";
import type { Files } from "./preview";

interface Props {
  values: Values;
  setValues(values: Values): void;
  /** What the server offers for options of these names. */
  choices?: Values;
}

export function OptionField({ option, values, setValues, choices }: Props & { option: Option }) {
  const [id, given] = [useId(), values[option.name] ?? []];
  const set = (...texts: string[]) =>
    setValues({ ...values, [option.name]: texts.filter(Boolean) });
  if (option.kind === "boolean")
    return (
      <label class="toggle" title={option.help}>
        <input
          type="checkbox"
          checked={given.length > 0}
          onChange={(event) => set(event.currentTarget.checked ? "true" : "")}
        />
        {option.title}
      </label>
    );
  const offered = choices?.[option.name];
  const help = option.help.replace(/^[A-Z][a-z ]+: (.)/, (_, first: string) => first.toUpperCase());
  return (
    <div class="field">
      <label for={id}>{option.title}</label>
      {offered ? (
        <select id={id} value={given[0] ?? ""} onChange={(event) => set(event.currentTarget.value)}>
          <option value="">Automatic</option>
          {offered.map((choice) => (
            <option>{choice}</option>
          ))}
        </select>
      ) : (
        <input
          id={id}
          type="text"
          pattern={option.kind === "integer" ? "[0-9]+" : undefined}
          placeholder={option.kind === "array" ? "one; another" : "Automatic"}
          value={given.join("; ")}
          onChange={({ currentTarget: { value } }) =>
            set(...(option.kind === "array" ? value.split(";").map((it) => it.trim()) : [value]))
          }
        />
      )}
      <span class="muted">{help}</span>
    </div>
  );
}

export function MoreOptions({
  files,
  setContext,
  ...props
}: Props & { files: Files; setContext(files: File[]): void }) {
  const options = OPTIONS.filter(
    ({ name, role, kind }) =>
      kind !== "local" && name !== "match" && (!role || files[role as keyof Files]?.length),
  );
  const fields = (chosen: Option[]) =>
    chosen.map((option) => <OptionField key={option.name} option={option} {...props} />);
  return (
    <details>
      <summary>More options</summary>
      <div class="form-grid">
        {fields(options.filter((option) => !namesColumn(option) && option.kind !== "boolean"))}
        <label class="field">
          {OPTIONS.find(({ name }) => name === "context")?.title}
          <input
            type="file"
            name="context"
            onChange={(event) => setContext([...(event.currentTarget.files ?? [])])}
          />
        </label>
      </div>
      {fields(options.filter((option) => option.kind === "boolean"))}
      <details>
        <summary>Name columns that have no menu</summary>
        <div class="form-grid">{fields(options.filter(namesColumn))}</div>
      </details>
    </details>
  );
}
