"""A pytest plug-in: while the tests run, each JACK program that starts keeps its database's locks and cache to itself.

Otherwise all of a user's JACK servers share them, and one worker's server deletes them as it stops. Another worker's
client that is opening them at that instant dies of a bus error.
"""

import sys

from patricia.server.jack_database import database_folder


def pytest_sessionstart(session):
    if sys.platform == "linux" and not hasattr(session.config, "workerinput"):
        settings = database_folder() / "DB_CONFIG"
        settings.parent.mkdir(mode=0o770, exist_ok=True)
        settings.write_text("set_open_flags DB_PRIVATE\n")
        session.config.add_cleanup(lambda: settings.unlink(missing_ok=True))
