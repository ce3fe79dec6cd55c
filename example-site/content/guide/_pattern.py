WOODS = ["maple", "cherry", "walnut"]


# #region choose
def wood_at(row, column):
    return WOODS[(row + column) % len(WOODS)]
# #endregion
