"""A pytest plug-in: only `MachineStalled` earns another try, and every run says how many there were."""

import pytest

from tests.stalls import MachineStalled


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    # --only-rerun alone would also take an error that names a stall, or that was raised while one was on its way out.
    if call.excinfo and not call.excinfo.errisinstance(MachineStalled):
        item.add_marker(pytest.mark.flaky(condition=False))
    return (yield)


@pytest.hookimpl(tryfirst=True)
def pytest_handlecrashitem():
    """Answers before pytest-rerunfailures, which would give another try to any test that kills its worker."""
    return True


def pytest_terminal_summary(terminalreporter):
    reruns = terminalreporter.stats.get("rerun", [])
    terminalreporter.write_line(f"Reruns after a measured stall: {len(reruns)}")
    for report in reruns:
        stall = report.longrepr.reprcrash.message.partition(": ")[2]
        terminalreporter.write_line(f"  {report.nodeid}: {stall}")
