"""What a reader understood of one file."""

from dataclasses import dataclass, field

TEXT_NOT_KEPT = (
    "an earlier graphsvc read it, which kept no text. If it has titles or abstracts, load it "
    "again: that adds advice on new terms from the text, and matching against later releases."
)


@dataclass(frozen=True)
class FileReport:
    file: str  # the name to show, without its folder
    role: str  # "thesaurus", "corpus" or "network"
    format: str  # in words: "Turtle", "Scopus CSV (semicolons, UTF-16)"
    checksum: str  # SHA-256 of the content
    origin: str = ""  # full path or URL; loading it again replaces what it brought before
    columns: dict[str, list[str]] = field(default_factory=dict)  # use -> column names
    counts: dict[str, int] = field(default_factory=dict)  # "documents" -> 4183
    warnings: tuple[str, ...] = ()  # what was skipped or mended, and why
