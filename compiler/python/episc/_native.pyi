from typing import Optional

version: str

def new_session() -> object: ...
def cancel(session: object) -> None: ...
def run(
    session: object,
    command: str,
    set_name: Optional[str],
    set_text: bytes,
    data: object,
    train: object,
    flags: list[tuple[bytes, bytes]],
) -> tuple[Optional[bytes], bytes, bytes, bytes, bytes, dict[str, list[str]], Optional[tuple[bytes, bytes]]]:
    """Returns the error, the notes, the report, the page, a set's text, its columns, and a frame's rows."""
