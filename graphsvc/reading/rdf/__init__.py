"""RDF in any syntax, for thesauri and for corpora."""
