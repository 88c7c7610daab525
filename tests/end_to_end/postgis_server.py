"""A PostGIS of the test's own, on the loopback address."""

import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

PASSWORD = "Sesame-42"


class Postgis:
    """The database `city`, with the user `planner`."""

    def __init__(self):
        self.programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
        # PostgreSQL does not run as root, and its own user cannot enter pytest's folders.
        self.folder = Path(tempfile.mkdtemp(prefix="stationlayout-postgis-"))
        self.owner = "postgres" if os.geteuid() == 0 else None
        (self.folder / "password").write_text(PASSWORD)
        if self.owner:
            shutil.chown(self.folder, self.owner)
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.login = f"dbname=city host=127.0.0.1 port={self.port} user=planner password={PASSWORD}"
        self.call("initdb", "data", "--username=planner", "--pwfile=password", "--auth=md5",
                  "--encoding=UTF8", "--no-locale", "--no-sync")
        self.call("pg_ctl", "start", "--pgdata=data", "--log=log", "--options",
                  f"-h 127.0.0.1 -p {self.port} -k '' -F")
        self.call("psql", self.login.replace("city", "postgres"), "-c", "CREATE DATABASE city")
        self.sql("CREATE EXTENSION postgis")

    def call(self, program, *arguments):
        return subprocess.run([self.programs / program, *arguments], cwd=self.folder, check=True,
                              user=self.owner, capture_output=True, text=True).stdout

    def sql(self, statement):
        return self.call("psql", self.login, "--no-psqlrc", "-Atc", statement).splitlines()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.call("pg_ctl", "stop", "--pgdata=data", "--mode=immediate")
        shutil.rmtree(self.folder)
