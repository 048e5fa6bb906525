// A form for any plugin's parameters, from their JSON Schema.

import { useId } from "preact/hooks";
import { failure } from "./api";
import { job } from "./jobs";

export interface Schema {
  type?: string;
  description?: string;
  default?: unknown;
  enum?: unknown[];
  anyOf?: Schema[];
  $ref?: string;
  $defs?: Record<string, Schema>;
  items?: Schema;
  properties?: Record<string, Schema>;
}

type Values = Record<string, unknown>;

/** Without its reference, and without the choice of null, which an empty field stands for. */
function plain(schema: Schema, whole: Schema): Schema {
  const inner =
    schema.anyOf?.find((option) => option.type !== "null") ??
    whole.$defs?.[schema.$ref?.split("/").pop() ?? ""];
  return inner ? { ...schema, ...plain(inner, whole), description: schema.description } : schema;
}

function asText(value: unknown): string {
  if (Array.isArray(value)) return value.join("; ");
  if (JSON.stringify(value) === "{}") return "";
  return value && typeof value === "object" ? JSON.stringify(value) : String(value ?? "");
}

function parsed(text: string, schema: Schema): unknown {
  if (schema.type === "array")
    return text
      .split(schema.items?.type === "string" && !schema.items.enum ? ";" : /[;,]/)
      .map((item) => parsed(item.trim(), schema.items ?? {}));
  if (schema.type === "object") return JSON.parse(text);
  return ["number", "integer"].includes(schema.type ?? "") && !Number.isNaN(+text) ? +text : text;
}

export function SchemaForm({
  schema,
  values,
  choices,
  submit,
}: {
  schema: Schema;
  values: Values;
  /** What the project offers for text fields of these names. */
  choices: Record<string, string[]>;
  submit(values: Values): void;
}) {
  const prefix = useId();
  const fields = Object.entries(schema.properties ?? {}).map(
    ([name, field]) => [name, plain(field, schema)] as const,
  );
  const onSubmit = (event: SubmitEvent) => {
    event.preventDefault();
    const form = new FormData(event.target as HTMLFormElement);
    const given = fields.filter(([name, { type }]) => type === "boolean" || form.get(name));
    try {
      submit(
        Object.fromEntries(
          given.map(([name, field]) => [
            name,
            field.type === "boolean" ? form.has(name) : parsed(String(form.get(name)), field),
          ]),
        ),
      );
    } catch (error) {
      failure.value = `A field is not valid JSON: ${(error as Error).message}`;
    }
  };
  return (
    <form onSubmit={onSubmit}>
      <div class="form-grid">
        {fields.map(([name, field]) => {
          const [id, value] = [`${prefix}-${name}`, values[name] ?? field.default];
          const options = field.enum ?? (field.type === "string" && choices[name]);
          return (
            <div class="field">
              <label for={id}>{name}</label>
              {field.type === "boolean" ? (
                <input id={id} name={name} type="checkbox" defaultChecked={!!value} />
              ) : options ? (
                <select id={id} name={name}>
                  {[...(field.default === null ? [""] : []), ...options].map((option) => (
                    <option selected={option === value}>{String(option)}</option>
                  ))}
                </select>
              ) : (
                <input
                  id={id}
                  name={name}
                  type="text"
                  defaultValue={asText(value)}
                  placeholder={field.type === "array" ? "one; another" : ""}
                />
              )}
              <span class="muted">{field.description}</span>
            </div>
          );
        })}
      </div>
      <button class="primary" disabled={!!job.value}>
        Run
      </button>
    </form>
  );
}
