// The reading options, as the server declares them in its page. Each is a flag on the command line.

export type Role = "thesaurus" | "corpus" | "network";

export interface Option {
  name: string;
  title: string;
  help: string;
  role: string | null;
  /** A local one is no field of a form. */
  kind: "boolean" | "integer" | "string" | "array" | "local";
}

/** The values of a form's options, by name. */
export type Values = Record<string, string[]>;

export const ROLE_TITLES: Record<Role, string> = {
  thesaurus: "Thesaurus",
  corpus: "Documents",
  network: "Network",
};

export const OPTIONS: Option[] = JSON.parse(
  document.getElementById("reading-options")?.textContent ?? "[]",
);

export const namesColumn = (option: Option) => option.name.endsWith("_column");

/** The option that leaves out columns of this kind of file. */
export const skipping = (role: string | null) => `skip_${role}_column`;

/** What the menu of a column offers. */
export function columnOptions(role: Role): Option[] {
  return OPTIONS.filter(
    (option) => option.role === role && namesColumn(option) && option.name !== skipping(role),
  );
}

export function menuTitle(option: Option): string {
  return option.name === skipping(option.role) ? "Not used" : option.title.replace(/ column$/, "");
}

/** A message that names the command line's flags, with the form's fields in their place. */
export function inFormWords(message: string, isInForm = false): string {
  const places = new Set<string>();
  const worded = message
    .replace(/ \((-t|-c|--network)\)|: -c NAME=FILE/g, "")
    .replace(/ with (-t|-c|--network)\b(?!-)/g, (_, flag: string) => {
      const role = ({ "-t": "thesaurus", "-c": "corpus" } as const)[flag] ?? "network";
      return ` under “${ROLE_TITLES[role]}”`;
    })
    .replace(/(?<=^|[ (])--([a-z-]+)(?: [A-Z]{1,7}\b)?/g, (whole, flag: string) => {
      const option = OPTIONS.find(({ name }) => name === flag.replaceAll("-", "_"));
      if (!option) return whole;
      if (namesColumn(option)) {
        places.add("the menu above a column");
        return `“${menuTitle(option)}”`;
      }
      const isTuckedAway = option.kind === "local" ? flag === "context" : flag !== "match";
      if (isTuckedAway) places.add("“More options”");
      return `“${option.title}”`;
    });
  const where = [...places].join(", and ") + (isInForm ? "" : " in the upload form");
  return places.size ? `${worded} (See ${where}.)` : worded;
}
