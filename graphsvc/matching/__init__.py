"""Finding a thesaurus's labels in text."""
