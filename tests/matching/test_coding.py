from hypothesis import given
from hypothesis import strategies as st

from graphsvc.matching.coding import ChunkCoder

TEXTS = st.lists(
    st.text("ab é\n", max_size=60) | st.just("a" * 16 + " " + "a" * 17), min_size=1, max_size=5
)


def code_of(chunk):
    return chunk.encode().hex().encode()[::5] + b"."


@given(TEXTS, TEXTS)
def test_the_table_gives_what_coding_each_chunk_gives(first, second):
    coder = ChunkCoder(code_of)
    for texts in (first, second, first):
        assert coder.coded(texts) == [b"".join(map(code_of, text.split())) for text in texts]
