"""The RDF vocabulary of graphsvc, its SHACL shapes, and the example thesaurus."""
