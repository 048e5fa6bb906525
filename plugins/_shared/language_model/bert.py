"""BERT and its close kin in NumPy, for models without an ONNX file. It spares users PyTorch."""

import numpy as np
from safetensors.numpy import load_file
from scipy.special import ndtr, softmax

from graphsvc import InputError
from graphsvc_plugins._shared.arrays import Floats, Ints
from graphsvc_plugins._shared.language_model.files import ModelFiles

#: The first position of each kind; RoBERTa's kin count on from their padding token.
FIRST_POSITION = {"bert": 0, "roberta": 2, "xlm-roberta": 2, "camembert": 2, "mpnet": 2}
_AS_IN_BERT = {
    "attn.q.": "self.query.",
    "attn.k.": "self.key.",
    "attn.v.": "self.value.",
    "attn.o.": "output.dense.",
    "attention.LayerNorm.": "attention.output.LayerNorm.",
    "LayerNorm.gamma": "LayerNorm.weight",
    "LayerNorm.beta": "LayerNorm.bias",
}


class Bert:
    def __init__(self, files: ModelFiles) -> None:
        self._config = config = files.settings("config.json")
        if (
            config.get("model_type") not in FIRST_POSITION
            or config.get("hidden_act", "gelu") != "gelu"
            or config.get("position_embedding_type", "absolute") != "absolute"
        ):
            raise InputError(
                f"The model '{files.name}' has no ONNX file, and without one graphsvc runs only "
                f"plain {', '.join(FIRST_POSITION)}. Choose its ONNX copy on the hub, or make one "
                f"with: optimum-cli export onnx --model {files.name} FOLDER"
            )
        self._weights = {}
        for name, values in load_file(files.weights).items():
            for theirs, ours in _AS_IN_BERT.items():
                name = name.replace(theirs, ours)
            if name.startswith(("bert.", "roberta.", "mpnet.")):
                name = name.partition(".")[2]
            self._weights[name] = values.astype(np.float32, copy=False)

    def __call__(self, ids: Ints) -> Floats:
        """A vector for each token of some texts of one length."""
        texts, length = ids.shape
        weights, heads = self._weights, self._config["num_attention_heads"]
        positions = np.arange(length) + FIRST_POSITION[self._config["model_type"]]
        states = weights["embeddings.word_embeddings.weight"][ids]
        states += weights["embeddings.position_embeddings.weight"][positions]
        states += weights.get("embeddings.token_type_embeddings.weight", [0])[0]
        states = self._normalised("embeddings", states.reshape(texts * length, -1))
        nearness = self._relative_bias(length)
        for number in range(self._config["num_hidden_layers"]):
            layer = f"encoder.layer.{number}"
            query, key, value = (
                self._linear(f"{layer}.attention.self.{part}", states)
                .reshape(texts, length, heads, -1)
                .swapaxes(1, 2)
                for part in ("query", "key", "value")
            )
            attention = softmax(query @ key.swapaxes(2, 3) / key.shape[3] ** 0.5 + nearness, axis=3)
            attended = (attention @ value).swapaxes(1, 2).reshape(states.shape)
            states = self._added(f"{layer}.attention.output", attended, states)
            inner = self._linear(f"{layer}.intermediate.dense", states)
            states = self._added(f"{layer}.output", inner * ndtr(inner), states)
        return states.reshape(texts, length, -1)

    def _linear(self, name: str, states: Floats) -> Floats:
        return states @ self._weights[f"{name}.weight"].T + self._weights[f"{name}.bias"]

    def _added(self, name: str, change: Floats, states: Floats) -> Floats:
        return self._normalised(name, states + self._linear(f"{name}.dense", change))

    def _normalised(self, name: str, states: Floats) -> Floats:
        states = states - states.mean(axis=1, keepdims=True)
        variance = (states**2).mean(axis=1, keepdims=True)
        states /= np.sqrt(variance + self._config.get("layer_norm_eps", 1e-12))
        scale, shift = (self._weights[f"{name}.LayerNorm.{part}"] for part in ("weight", "bias"))
        return states * scale + shift

    def _relative_bias(self, length: int) -> Floats | float:
        """MPNet's: 16 buckets each way, exact up to 8 tokens apart and logarithmic up to 128."""
        table = self._weights.get("encoder.relative_attention_bias.weight")
        if table is None:
            return 0.0
        ahead = np.arange(length) - np.arange(length)[:, None]
        far = 8 + (2 * np.log2(np.maximum(abs(ahead), 8) / 8)).astype(int)
        buckets = np.where(abs(ahead) < 8, abs(ahead), np.minimum(far, 15)) + 16 * (ahead > 0)
        return table[buckets].transpose(2, 0, 1)
