import re

import pytest

import amldl


def test_a_conflict_is_an_answer_and_not_an_exception(programs):
    path = programs / "inconsistent.aml"

    for source in path, str(path), path.read_text():
        result = amldl.check(source)
        assert not result and result["consistent"] is False


def test_text_is_run_with_its_parameters():
    result = amldl.run("print('größe', PARAM('n', 1) * 2); INC(C('a'), C('b'))", set={"n": 21})

    assert result and result["consistent"]
    assert result["output"] == ["größe 42"]


def test_a_rater_is_run_on_its_data(programs):
    assert amldl.run(programs / "tame/rater.xml", data=programs / "tame/fleet.json")["premium"] == 3090


def test_other_kinds_of_text_are_named():
    assert "path" in str(amldl.run("edge(1 2). path(?x ?y) :- edge(?x ?y).", kind="tml"))


@pytest.mark.parametrize("source, options, error, message", [
    ("C('black')\nINC('blak', 'black')", {}, amldl.InputError, "<stdin>:2:5: error: unknown name 'blak'"),
    ("no such folder/rules.xml", {}, amldl.InputError, "no such folder/rules.xml"),
    ("CV('v', 100)", {"max_constants": 10}, amldl.LimitError, "--max-constants"),
    ("C('a')", {"colour": True}, amldl.InputError, "--colour"),
])
def test_a_failure_has_the_message_of_the_command(source, options, error, message):
    with pytest.raises(error, match=message):
        amldl.check(source, **options)


@pytest.mark.parametrize("named", ["", "/no/such/amldl"])
def test_a_missing_command_says_how_to_install_it(monkeypatch, tmp_path, named):
    monkeypatch.setenv("AMLDL", named)
    monkeypatch.setenv("PATH", str(tmp_path))

    with pytest.raises(amldl.CommandNotFoundError, match="dotnet tool install"):
        amldl.check("C('a')")


def test_the_examples_of_the_manual_run(programs, monkeypatch, capsys):
    monkeypatch.chdir(programs.parent)
    page = (programs.parent / "docs/python.md").read_text()

    exec("\n".join(re.findall(r"^```python\n(.*?)^```$", page, re.MULTILINE | re.DOTALL)), {})

    printed = capsys.readouterr().out
    shown = re.findall(r"^print\(.*\) +# (.*)$", page, re.MULTILINE)
    assert shown and all(line in printed for line in shown), printed


def test_the_package_has_the_version_of_the_command(programs):
    version = re.search("<Version>(.*)</Version>", (programs.parent / "Directory.Build.props").read_text())[1]

    assert f'version = "{version}"' in (programs.parent / "src/python/pyproject.toml").read_text()
