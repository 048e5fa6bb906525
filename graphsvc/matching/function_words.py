"""Function words that are spelled like a noun, or that a lemmatiser takes for a form of one."""

from typing import NamedTuple


class FunctionWords(NamedTuple):
    words: frozenset[str] = frozenset()
    #: After one of these the word is the noun: "the will", "l'or".
    articles: tuple[str, ...] = ()
    nouns_have_capitals: bool = False

    def __contains__(self, token: object) -> bool:
        return (token if self.nouns_have_capitals else str(token).lower()) in self.words


def _listed(words: str, articles: str = "") -> FunctionWords:
    return FunctionWords(frozenset(words.split()), tuple(articles.split()), not articles)


FUNCTION_WORDS = {
    "en": _listed(
        "can will may might must do does are being have but not it he its who one till while well "
        "still even like down out up off over or and if so no us",
        "the a an of in his her their",
    ),
    "fr": _listed(
        "suis es est sommes êtes sont étais était étions étiez étaient été étant sera seront "
        "serait seraient soit soient fut furent ai as a avons avez ont avait avaient eu ayant aura "
        "auront aurait peut peux pouvons peuvent pouvait pourra pourrait pu doit dois devons "
        "doivent devait devra devrait dû or car mais pas son ton sous vers entre contre pendant "
        "avant bien si la ne par sur tout",
        "l' d' le un en cet du au les des",
    ),
    "de": _listed(
        "bin bist ist sind war waren sei wäre gewesen sein seine seiner seinen seinem seines wird "
        "werden wurde wurden würde würden worden habe hat haben hatte hatten kann können konnte "
        "könnte muss müssen soll sollen will wollen wegen weg macht kraft laut mittels dank trotz "
        "ehe ich es man mit bar dies"
    ),
    "es": _listed(
        "soy es somos son era eras eran fue fueron sido siendo sea sean será está están estado "
        "he ha han haya había puede pueden podría debe deben este sobre bajo como para entre "
        "cabe vía sino nada",
        "el la un una del al los las",
    ),
    "it": _listed(
        "sono è sei siamo era erano fu stato stata stati state sia sarà ho ha hanno può possono "
        "deve devono dei verso ora ancora oro loro",
        "il lo la l' un uno una un' dello dell' gli degli",
    ),
    "pt": _listed(
        "sou é somos são era eram foi foram sido será está estão estado há pode podem deve devem "
        "este sobre como para entre pelo pela nós",
        "o a um uma do da no na os dos",
    ),
    "nl": _listed(
        "ben is zijn was waren geweest wordt worden heeft hebben had kan kunnen wil willen moet "
        "zal haar weer meer bij naar door",
        "de het een",
    ),
}
