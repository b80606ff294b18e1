"""What the tests share. scripts/test/python.sh sets VPC to an installed program."""

import os
import re
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def checkout():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def blocks(checkout):
    """Gives a page's code blocks in one language."""

    def read(page, language):
        text = (checkout / page).read_text()
        return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)

    return read


@pytest.fixture
def shell(tmp_path):
    """Runs commands in a folder of the test's, with the installation on the paths."""
    prefix = Path(os.environ["VPC"]).parents[1]
    paths = {
        "PATH": f"{prefix}/bin:{os.environ['PATH']}",
        "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
    }

    def run(commands, cwd=tmp_path, **variables):
        result = subprocess.run(
            ["bash", "-euc", commands],
            cwd=cwd,
            env={**os.environ, **paths, **variables},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
        )
        assert result.returncode == 0, result.stdout
        return result.stdout

    return run
