"""The refusal of a range that holds a spreadsheet error."""

from lgd_xl.models.errors import InputError
from lgd_xl.tables.cells import CellError


def holds_error(cell: CellError) -> str:
    return f"is the error {cell.code}; correct the cell that it comes from."


class ErrorCellError(InputError):
    """The function passes on the same error, as a built-in one would."""

    def __init__(self, place: str, cell: CellError) -> None:
        super().__init__(f"{place} {holds_error(cell)}")
        self.code = cell.code
