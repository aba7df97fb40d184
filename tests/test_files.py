import errno

import pytest

from lgd_xl.files import FileRefusedError, replacing


def test_a_full_disk_leaves_the_original_and_no_draft(tmp_path):
    target = tmp_path / "book.xlsx"
    target.write_text("old")

    def write_half():
        with replacing(target) as draft:
            draft.write_text("ne")
            raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(FileRefusedError, match="No space left"):
        write_half()
    assert target.read_text() == "old"
    assert list(tmp_path.iterdir()) == [target]


def test_success_replaces_the_content_and_keeps_the_permissions(tmp_path):
    target = tmp_path / "book.xlsx"
    target.write_text("old")
    target.chmod(0o600)
    mode = target.stat().st_mode
    with replacing(target) as draft:
        draft.write_text("new")
    assert (target.read_text(), target.stat().st_mode) == ("new", mode)
