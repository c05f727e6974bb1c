"""Windows is simulated by the code page that `locale` reports."""

import json

import pytest
from typer.testing import CliRunner

import sizer
from sizer.cli import app
from sizer.files.decoding import to_utf8

NAMES = [
    ("cp1252", "Vergütungsstahl"),
    ("cp1252", "Acier trempé à cœur"),
    ("cp1252", "Aço Ø40"),
    ("cp1250", "Stal węglowa ciągniona"),
    ("cp1250", "Ocel třídy 11 žíhaná, zušlechtěná"),
    ("cp1251", "Сталь 45"),
    ("cp1251", "Ст3сп"),
    ("cp1251", "Чугун СЧ20"),
    ("cp1253", "Χάλυβας"),
    ("cp1254", "Islah çeliği"),
    ("cp936", "45钢"),
    ("cp936", "不锈钢304"),
    ("cp932", "炭素鋼 S45C"),
    ("cp949", "탄소강"),
    ("cp949", "기계 부품"),
    ("cp950", "不鏽鋼"),
]
IDS = [f"{page}-{n}" for n, (page, _) in enumerate(NAMES)]
BAR = {"part": "bar", "safety_factor": 2, "loads": {"moment": "200 N*m"}}


@pytest.fixture(autouse=True)
def machine(monkeypatch, tmp_path):
    def use(page):
        monkeypatch.setattr("locale.getencoding", lambda: page)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    use("utf-8")
    return use


@pytest.mark.parametrize(("page", "name"), NAMES, ids=IDS)
def test_one_name_is_enough_here_and_on_its_own_machine(machine, page, name):
    text = f"name;yield [MPa]\n{name};300\n"
    for own in ("utf-8", page):
        machine(own)
        assert to_utf8(text.encode(page), "a") == (text.encode(), page)


def test_the_machines_page_settles_a_doubt(machine):
    machine("cp1251")
    assert to_utf8("40Х,1\n".encode("cp1251"), "a")[0].decode() == "40Х,1\n"


@pytest.mark.parametrize(
    ("own", "page", "text"),
    [("cp1252", "cp1251", "Сталь 45\n"), ("cp1250", "cp1252", "density [kg/m³]\n")],
    ids=["russian", "unit"],
)
def test_the_machines_page_gives_way_where_it_garbles(machine, own, page, text):
    machine(own)
    assert to_utf8(text.encode(page), "a") == (text.encode(), page)


def test_a_catalogs_page_is_stated_or_said_to_be_guessed(tmp_path):
    (tmp_path / "a.csv").write_bytes("name,Sy_MPa\n40Х,300\n".encode("cp1251"))
    spec = BAR | {"catalog": "a.csv", "material": "40Х"}
    with pytest.raises(sizer.SpecError, match=r"a guess.*catalog_encoding"):
        sizer.solve(spec)
    assert "a guess" in str(sizer.solve(spec | {"material": "*"}).assumptions)
    assert "a guess" in sizer.materials("*", "a.csv")[0]["note"]
    assert "a guess" in CliRunner().invoke(app, ["materials", "--catalog", "a.csv"]).stdout
    for result in (
        sizer.solve(spec | {"catalog_encoding": "windows-1251"}, encoding="gbk"),
        sizer.solve(spec, encoding="1251"),
    ):
        assert result.ok
        assert "a guess" not in str(result.assumptions)
    line = ["materials", "--catalog", "a.csv", "--encoding", "cp1251", "--json"]
    assert json.loads(CliRunner().invoke(app, line).stdout)[0]["name"] == "40Х"


def test_a_specs_and_a_tables_page(tmp_path):
    spec = json.dumps(BAR | {"name": "Вал", "material": "S355"}, ensure_ascii=False)
    (tmp_path / "s.json").write_bytes(spec.encode("cp1251"))
    (tmp_path / "c.csv").write_bytes("id,safety_factor\n40Х,2\n".encode("cp1251"))
    assert "s.json is not UTF-8 and is read as cp1251" in str(sizer.solve("s.json").assumptions)
    assert sizer.batch("s.json", "c.csv").summary().count("a guess") == 2
    stated = sizer.batch("s.json", "c.csv", encoding="cp1251")
    assert stated["id"][0] == "40Х"
    assert "a guess" not in stated.summary()
    for command in (["solve"], ["trade", "--over", "theory"], ["batch", "c.csv"]):
        line = [command[0], "s.json", *command[1:], "--encoding", "cp1251"]
        ran = CliRunner().invoke(app, line)
        assert (ran.exit_code, "a guess" in ran.output) == (0, False)


@pytest.mark.parametrize("name", ["klingon", "base64", "rot13", "unicode_escape", "idna", ""])
def test_only_text_encodings_can_be_stated(name):
    with pytest.raises(sizer.SpecError, match="not a known text encoding"):
        sizer.solve(BAR, encoding=name)
