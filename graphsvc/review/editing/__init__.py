"""From an edit, in the thesaurus's terms, to the statements that it adds and removes."""
