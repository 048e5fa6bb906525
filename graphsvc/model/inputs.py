"""Files as they were read, before they are joined. Kept, so that later files can join them."""

from dataclasses import dataclass, field

from scipy import sparse

from graphsvc.model.annotations import Documents
from graphsvc.model.arrays import Floats, Ints
from graphsvc.model.report import FileReport
from graphsvc.model.stored_text import DocumentText
from graphsvc.model.thesaurus import Thesaurus


@dataclass(frozen=True, eq=False)
class Matches:
    """Labels found in the text of documents. Column j is `labels[j]` of the concept `uris[j]`."""

    labels: list[str]
    uris: list[str]
    matrix: sparse.csr_matrix  # documents by labels


@dataclass(frozen=True, eq=False)
class CorpusFile:
    corpus: str  # files with the same corpus name are joined
    report: FileReport
    documents: Documents
    terms: list[str]  # distinct keywords and URIs, as written
    term_matrix: sparse.csr_matrix  # documents by terms
    matches: Matches | None = None
    is_table: bool = False  # terms are the table's items, and documents its answers
    dois: list[str] = field(default_factory=list)  # by document, if any has one
    text: DocumentText | None = None
    predates_text: bool = True  # read into a project of format 1


@dataclass(frozen=True, eq=False)
class NetworkFile:
    report: FileReport
    nodes: list[str]  # names
    uris: list[str]  # "" where the file gives none
    pairs: Ints  # distinct, sorted rows of (lower, higher)
    weights: Floats
    other_reports: tuple[FileReport, ...] = ()  # where several files make the network

    @property
    def reports(self) -> tuple[FileReport, ...]:
        return (self.report, *self.other_reports)


@dataclass(frozen=True, eq=False)
class ReplacementList:
    report: FileReport
    pairs: dict[str, str]  # a keyword, folded -> the one to count it as, or "" to ignore it


@dataclass(frozen=True, eq=False)
class Inputs:
    thesaurus: Thesaurus | None = None
    corpora: tuple[CorpusFile, ...] = ()
    network: NetworkFile | None = None
    language: str | None = None  # as the user asked for it
    variants: str | None = None  # likewise
    replacements: tuple[ReplacementList, ...] = ()
