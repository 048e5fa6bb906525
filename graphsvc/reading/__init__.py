"""Reading thesauri, corpora and networks, and joining them into a Dataset."""
