"""Reading corpora. Each format's reader gives fields, and one collector makes them documents."""
