import os

import pytest

from yarnball_sage.batch.journal import fingerprint, journal_for, partial_path
from yarnball_sage.support.errors import InputError

ROWS = [[{"name": f"knot {n}", "v2": 10**n}] * n for n in range(3)]


@pytest.fixture
def output(tmp_path):
    """The output of a run that was interrupted after ``ROWS``."""
    path = tmp_path / "out.csv"
    with pytest.raises(KeyboardInterrupt), journal_for(path, "a", False) as journal:
        for row in ROWS:
            journal.add(row)
        raise KeyboardInterrupt
    return path


@pytest.mark.parametrize("debris", [b"", b"\0\0\0\n"])
def test_a_journal_cut_at_any_byte_resumes(output, debris):
    whole = partial_path(output).read_bytes()
    for size in range(whole.index(b"\n") + 1 if debris else 0, len(whole) + 1):
        partial_path(output).write_bytes(whole[:size] + debris)
        with journal_for(output, "a", False) as journal:
            assert journal.count == max(0, whole[:size].count(b"\n") - 1)
            for row in ROWS[journal.count :]:
                journal.add(row)
            assert list(journal.rows()) == ROWS
        assert not partial_path(output).exists()


def test_another_run_is_refused_or_starts_afresh(output):
    before = partial_path(output).read_bytes()
    with pytest.raises(InputError, match="--overwrite"), journal_for(output, "b", False):
        pass
    assert partial_path(output).read_bytes() == before
    with journal_for(output, "b", True) as journal:
        assert list(journal.rows()) == []


def test_two_runs_cannot_share_an_output(output):
    with journal_for(output, "a", False) as journal:
        with pytest.raises(InputError, match="another run"), journal_for(output, "b", True):
            pass
        assert list(journal.rows()) == ROWS


def test_the_fingerprint_follows_content_and_not_time(tmp_path):
    path = tmp_path / "in.txt"
    path.write_text("ENWS")
    before, status = fingerprint("v2", [path]), path.stat()
    os.utime(path, (1, 1))
    assert fingerprint("v2", [path]) == before != fingerprint("v3", [path])
    path.write_text("NESW")
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert fingerprint("v2", [path]) != before


def test_a_pipe_never_matches(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    assert fingerprint("v2", [pipe]) != fingerprint("v2", [pipe])
