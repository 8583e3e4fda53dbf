from vrpcore.display.escaping import shortened


def test_long_names_that_begin_alike_stay_apart():
    short = [shortened(f"Refrigerated van {number}", 14) for number in (1, 11, 12)]
    assert short == ["Refrigera…an 1", "Refrigera…n 11", "Refrigera…n 12"]
    assert shortened(" Van\n12 ", 14) == "Van 12"
