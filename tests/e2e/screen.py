"""What a terminal would show for the few codes that the console sends."""


def rows_of(raw, width=80):
    """The rows, and the cursor's column. A backspace at a row's start goes up, as in tmux."""
    rows, row, column = [[]], 0, 0
    for character in raw.decode():
        if character == "\n":
            row, column = row + 1, 0
        elif character == "\r":
            column = 0
        elif character == "\b":
            row, column = (row - 1, width - 1) if column == 0 else (row, column - 1)
        elif character >= " ":
            if column == width:
                row, column = row + 1, 0
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += " " * (column + 1 - len(rows[row]))
            rows[row][column] = character
            column += 1
    return ["".join(each).rstrip() for each in rows], column
