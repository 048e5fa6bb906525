"""What the viewer is given. Its TypeScript is in the top folder `viewer/`, built into `static/`."""
