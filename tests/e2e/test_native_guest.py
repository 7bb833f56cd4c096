"""Native code under a preemptive scheduler: in tasks, in an unprivileged one, and in a handler."""
import pytest

from native_images import HERE, Image, module_of
from terminal import FPU_BOARDS


@pytest.mark.parametrize("machine", ["microbit", "mps2-an385", *FPU_BOARDS])
def test_native_code_keeps_the_rules_of_an_rtos(tmp_path, machine):
    script = "guest_reals.prog" if machine in FPU_BOARDS else "guest.prog"
    module = module_of(tmp_path, (HERE / script).read_text())
    verdict, *tasks = Image(tmp_path, machine, "guest.c").run([module])
    assert verdict == "ok"
    assert len(tasks) == 2
    for calls, stops_in_native_code in map(str.split, tasks):
        assert int(calls) >= 10 and int(stops_in_native_code) >= 50
