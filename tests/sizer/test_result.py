"""The public faces of a result and a trade keep in step with their records."""

import sizer

SHAFT = {"part": "shaft", "material": "S355", "safety_factor": 2, "loads": {"torque": "1 kN*m"}}


def test_a_name_given_afterwards_is_shown():
    result = sizer.solve(SHAFT)
    result.name = "drive"
    assert result.to_text().startswith("Shaft: drive")


def test_a_trades_rows_are_shown_as_the_user_sorted_them():
    trade = sizer.trade(SHAFT, "safety_factor=2,3")
    trade.rows.reverse()
    assert trade.to_columns()["safety_factor"] == [3, 2]
