"""Limits well above real use, which turn a runaway file into a quick refusal."""

GIB = 2**30

#: A file that is read whole (RDF, JSON, workbooks), after decompression.
WHOLE_FILE_BYTES = 2 * GIB
#: Real text shrinks 5 to 50 times. The ratio counts only past the first 256 MB.
COMPRESSION_RATIO = 300
RATIO_FREE_BYTES = 256 * 2**20
ARCHIVE_MEMBERS = 1_000_000
LINE_CHARACTERS = 64 * 2**20
WORKBOOK_CELLS = 100_000_000
ENTITY_CHARACTERS = 10_000
#: How much longer than the file itself its XML entities may make it.
ENTITY_GROWTH = 20
NESTING = 200
TERMS_PER_DOCUMENT = 10_000
