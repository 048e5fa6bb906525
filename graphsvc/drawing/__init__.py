"""Pictures of a project, as SVG, PNG and PDF."""
