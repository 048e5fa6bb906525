/** The upload form's reading options. Each is a flag on the command line. */
export const OPTIONS: Record<string, string> = {
  language: "Language of the labels",
  concept_column: "Column of keywords",
  text_column: "Column of text",
  title_column: "Column of titles",
  id_column: "Column of document ids",
  separator: "Character between keywords",
  delimiter: "Character between columns",
  header_row: "Header row",
  sheet: "Sheet",
  encoding: "Encoding",
  corpus_format: "Format of the documents",
};

export const PROJECT_OPTIONS: Record<string, string> = {
  label_column: "Column of labels",
  broader_column: "Column of broader terms",
  level_column: "Column of a level",
  repeated_labels: "Repeated labels",
  weight_column: "Column of weights",
  network_format: "Format of the network",
};

const FIELDS: Record<string, string> = {
  ...OPTIONS,
  ...PROJECT_OPTIONS,
  context: "A JSON-LD context",
  match: "Also find the labels",
};

/** A message that names the command line's flags, with the form's fields in their place. */
export function inFormWords(message: string): string {
  let namesOption = false;
  const worded = message
    .replace(/ \((-t|-c|--network)\)/g, "")
    .replace(/(?<=[ (])--([a-z-]+)(?: FILE)?/g, (whole, flag: string) => {
      const field = FIELDS[flag.replaceAll("-", "_")];
      namesOption ||= !!field && flag !== "match";
      return field ? `“${field}”` : whole;
    });
  return namesOption ? `${worded} (See “More options” in the upload form.)` : worded;
}
