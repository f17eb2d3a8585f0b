"""What a browser sends: the view that it wants, and the visitor's own file."""

import base64
from typing import Any

from pydantic import BaseModel, ConfigDict, Field
from werkzeug.exceptions import BadRequest

from data.reading.reading import ReadError, Reading
from pages import own_data
from pages.page import Page


class _Strict(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid")


class RawFile(_Strict):
    """A file as the visitor gave it, in base 64, with their corrections."""

    name: str = Field(max_length=300)
    data: str
    options: dict[str, str] = Field(max_length=700)


class CleanFile(_Strict):
    """The last file that could be read, in its clean form."""

    name: str = Field(max_length=300)
    text: str
    options: dict[str, str] = Field(max_length=30)


class Request(_Strict):
    """Everything that the server knows about a visitor, sent anew each time."""

    page: str
    query: str = Field(max_length=8000)
    done: int = Field(0, ge=0, le=1000)
    """How many of the tab's jobs earlier requests have run."""
    serial: int = Field(0, ge=0, le=2**40)
    file: RawFile | None = None
    own: CleanFile | None = None


def data_of(
    page: Page[Any], request: Request
) -> tuple[Any, CleanFile | None, own_data.Attempt | None]:
    """The visitor's data, its clean form, and how reading a newly sent file went."""
    if page.own_data is None:
        return None, None, None
    query, file, tried = page.query(request.query, strict=False), request.file, None
    try:
        if file:
            content = base64.b64decode(file.data, validate=True)
            tried = own_data.attempt(page.own_data, file.name, content, file.options, query)
            if tried.clean is not None:
                return (
                    tried.data,
                    CleanFile(name=file.name, text=tried.text, options=own_data.CLEAN_OPTIONS),
                    tried,
                )
        if request.own:
            reading = Reading(request.own.options)
            return page.own_data.read(request.own.text.encode(), reading, query), request.own, tried
    except (ValueError, ReadError) as error:
        raise BadRequest(
            f"The file kept in this tab cannot be read. Open a new tab. {error}"
        ) from error
    return None, None, tried
