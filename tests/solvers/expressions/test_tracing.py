from solvers.expressions.tracing import named, recording


def test_outside_a_recording_nothing_is_traced():
    assert type(named(2.0, "a")) is float


def test_a_traced_number_remembers_its_operation_and_operands():
    with recording():
        side = named(2.0, "a")
    area = side * 3
    assert (area, area.operation) == (6, "×")
    assert area.operands[0] is side
