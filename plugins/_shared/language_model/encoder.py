"""From texts to vectors, by the steps that a sentence-transformers model declares."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from graphsvc import GraphsvcError, InputError
from graphsvc_plugins._shared.arrays import Floats, Ints
from graphsvc_plugins._shared.language_model.files import ModelFiles

#: Labels are short, and every model reads this many.
MOST_TOKENS = 64
TEXTS_PER_BATCH = 64
#: Batches hold texts of one length, so there is no padding to leave out.
POOLINGS: dict[str, Callable[[Floats], Floats]] = {
    "cls": lambda tokens: tokens[:, 0],
    "max": lambda tokens: tokens.max(axis=1),
    "mean": lambda tokens: tokens.mean(axis=1),
    "mean_sqrt_len": lambda tokens: tokens.sum(axis=1) / tokens.shape[1] ** 0.5,
    "weightedmean": lambda tokens: np.average(tokens, 1, np.arange(tokens.shape[1]) + 1),
    "lasttoken": lambda tokens: tokens[:, -1],
}
ACTIVATIONS: dict[str, Callable[[Floats], Floats]] = {"Tanh": np.tanh, "Identity": np.asarray}


class Encoder:
    """Loads nothing until it is asked for a vector."""

    def __init__(self, files: ModelFiles) -> None:
        self._files = files

    def vectors(self, texts: Sequence[str]) -> Floats:
        try:
            return self._vectors(texts)
        except (GraphsvcError, MemoryError):
            raise
        except Exception as error:  # ONNX Runtime's and the tokenizer's have no common base
            raise InputError(
                f"The model '{self._files.name}' cannot be run: {str(error)[:300].rstrip('.')}. "
                f"Its files in {self._files.folder} may be damaged: fetch them again, or choose "
                "another model."
            ) from error

    def _vectors(self, texts: Sequence[str]) -> Floats:
        general = self._files.settings("config_sentence_transformers.json")
        prompt = (general.get("prompts") or {}).get(general.get("default_prompt_name"), "")
        texts = [prompt + text.encode(errors="replace").decode() for text in texts]
        if self._files.settings("sentence_bert_config.json").get("do_lower_case"):
            texts = [text.lower() for text in texts]
        tokens = [each.ids for each in self._tokenizer.encode_batch(texts)]
        lengths = np.array([len(ids) for ids in tokens])
        # Quantising scales a whole batch alike, which would make a vector depend on its company.
        step = 1 if "quantized" in self._files.weights.name else TEXTS_PER_BATCH
        order, pooled = [], []
        for length in np.unique(lengths):
            rows = np.flatnonzero(lengths == length).tolist()
            order += rows
            for start in range(0, len(rows), step):
                ids = np.array([tokens[row] for row in rows[start : start + step]], np.int64)
                states = self._network(ids)
                pooled.append(np.hstack([pool(states) for pool in self._poolings]))
        vectors = self._projected(np.vstack(pooled)[np.argsort(order)])
        return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-12)

    @cached_property
    def _tokenizer(self) -> Any:
        from tokenizers import Tokenizer, Truncation

        tokenizer = Tokenizer.from_file(str(self._files.folder / "tokenizer.json"))
        tokenizer.padding, tokenizer.truncation = None, Truncation(MOST_TOKENS)
        return tokenizer.compile()

    @cached_property
    def _network(self) -> Callable[[Ints], Floats]:
        """From rows of tokens to a vector for each token."""
        if self._files.weights.suffix != ".onnx":
            from graphsvc_plugins._shared.language_model.bert import Bert

            return Bert(self._files)
        import onnxruntime

        options = onnxruntime.SessionOptions()
        options.log_severity_level = 4
        options.intra_op_num_threads = 1  # a label is too short to share among threads
        session = onnxruntime.InferenceSession(
            str(self._files.weights), options, providers=["CPUExecutionProvider"]
        )
        wanted = [each.name for each in session.get_inputs()]
        output = next(each.name for each in session.get_outputs() if len(each.shape) == 3)

        def run(ids: Ints) -> Floats:
            given = {
                "input_ids": ids,
                "attention_mask": np.ones_like(ids),
                "token_type_ids": np.zeros_like(ids),
                "position_ids": np.ones_like(ids).cumsum(axis=1) - 1,
            }
            return session.run([output], {name: given[name] for name in wanted})[0]

        return run

    @cached_property
    def _poolings(self) -> list[Callable[[Floats], Floats]]:
        """The mean, unless the model says otherwise."""
        settings = self._files.settings("1_Pooling/config.json")
        flagged = [
            key.removeprefix("pooling_mode_").removesuffix("_tokens").removesuffix("_token")
            for key, value in settings.items()
            if key.startswith("pooling_mode_") and value
        ]
        modes = settings.get("pooling_mode") or [mode for mode in POOLINGS if mode in flagged]
        modes = [modes] if isinstance(modes, str) else modes or ["mean"]
        return [POOLINGS[mode.removesuffix("_tokens")] for mode in modes]

    def _projected(self, vectors: Floats) -> Floats:
        from safetensors.numpy import load_file

        for file in self._files.files:
            if file.endswith("_Dense/config.json"):
                layer = load_file((self._files.folder / file).with_name("model.safetensors"))
                vectors = vectors @ layer["linear.weight"].T + layer.get("linear.bias", 0)
                activation = self._files.settings(file).get("activation_function", "Tanh")
                vectors = ACTIVATIONS[activation.split(".")[-1]](vectors)
        return vectors
