"""Files for other programs. Each writer gives its file as a stream of chunks."""
