import pytest

import sizer

SHAFT = {"part": "shaft", "allowable": {"shear": "60 MPa"}}
TORQUE = {"loads.torque [N*m]": [100]}


@pytest.mark.parametrize(
    "header",
    [
        *("Fz_N", "fz_n", "Torque Nm", "M, kNm", "load/kN", "T_N_m", "Fz-kN", "FzkN", "P in kW"),
        *("Fz_N_max", "Fz [N] max", "Kraft_N", "Fz_lbf", "Fz [lb]", "yield strength MPa"),
    ],
)
def test_a_load_is_stopped_however_its_unit_is_joined(header):
    with pytest.raises(sizer.SpecError, match="looks like a spec path"):
        sizer.batch(SHAFT, TORQUE | {header: [2]})


def test_a_load_with_its_unit_in_the_cells():
    with pytest.raises(sizer.SpecError, match="looks like a spec path"):
        sizer.batch(SHAFT, TORQUE | {"Fz": ["2 kN"]})


def test_labels_are_carried():
    numbered = ["id", "part_no", "run_N", "load_case_n", "sample N", "weight_kg", "note Fz_N"]
    columns = {header: [2] for header in numbered} | {"gear_N": ["left"], "lot": ["2N"]}
    result = sizer.batch(SHAFT, TORQUE | columns)
    assert f"unread: {', '.join(columns)}." in result.summary()


def test_a_load_with_no_unit_at_all_is_warned_of():
    assert "`Fz` is no spec path" in str(sizer.batch(SHAFT, TORQUE | {"Fz": [2]}).warnings)
