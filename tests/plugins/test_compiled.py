"""Compiled loops are kept, and later processes run them without Numba."""

import os
import subprocess
import sys

import numpy as np
import pytest
from support.samples import write

from graphsvc_plugins._shared.compiled import kernel

PROGRAM = """
import sys
import numpy as np
from graphsvc_plugins._shared.compiled import kernel

@kernel()
def powers(values, out):
    for at in range(len(values)):
        out[at] = values[at] ** {power}

out = np.zeros(2)
powers(np.array([4.0, 9.0]), out)
print(*out, "numba" in sys.modules)
"""


def test_code_is_compiled_again_only_when_it_is_changed_or_damaged(tmp_path):
    def run(power):
        program = write(tmp_path, "program.py", PROGRAM.format(power=power))
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.check_output(
            [sys.executable, program], env=environment, text=True
        ).split()

    assert run(1.5) == ["8.0", "27.0", "True"]
    assert run(1.5) == ["8.0", "27.0", "False"]
    (kept,) = (tmp_path / "cache").rglob("*.o")
    kept.write_bytes(kept.read_bytes()[:-9])
    assert run(1.5) == ["8.0", "27.0", "True"]
    assert run(2) == ["16.0", "81.0", "True"]


def test_an_array_with_gaps_is_refused():
    with pytest.raises(ValueError, match="C order"):
        kernel()(lambda values: None)(np.zeros(4)[::2])
