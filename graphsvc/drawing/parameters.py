"""Parameters that several views take."""

from pydantic import Field

from graphsvc.plugin.contract import Params


class ColourParams(Params):
    safe_colors: bool = Field(
        False, description="Use colours that colour-blind readers can tell apart."
    )


class MapParams(ColourParams):
    labels: int = Field(140, ge=0, le=2000, description="The most labels to place.")
