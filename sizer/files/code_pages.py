"""Which Windows code page some text is in, when nothing in the file says."""

from __future__ import annotations

import codecs
import locale
import os
import re
from collections import Counter
from contextlib import suppress

# For each page, likeliest first: the accented or the commonest letters of each of its languages.
# The East Asian ones are those of metals' names. General detectors need far more text than the
# few words in a table of numbers.
_LETTERS = {
    "cp1252": "äöüßé àâçéèêëîïôœùûü áéíóúñü ãõáàâçéêíóôú àèéìòù åäöé åæøé",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű ăâîşţ čćđšž",
    "cp1254": "çğıİöşüâî",
    "cp1251": "оеаинтсрвлкмьяудпхгчі",
    "cp1253": "αοιετσνηυρπκμλςάέίόβχ",
    "cp936": "钢铁铝铜钛合金碳素结构不锈调质材料号轴火热轧冷铸名称备注",
    "cp932": "鋼鉄銅炭素材料合金構造用機械鋳軸焼名",
    "cp949": "강철재료탄소합금스테인리알루미늄구조용축주",
    "cp950": "鋼鐵鋁銅鈦合金碳素結構不鏽銹調質材料號軸鑄名",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž äöõüšž",
    "cp1255": "יוהלארתבמשנדפ",
    "cp1256": "اليمونهرتبدفص",
}
_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257")
# The first bytes of everyday characters, in the pages that have two bytes for each.
_EVERYDAY = {
    "cp936": (0xB0, 0xD7),
    "cp932": (0x81, 0x98),
    "cp949": (0xB0, 0xC8),
    "cp950": (0xA4, 0xC6),
}
_LANGUAGES = {
    "cp1250": "pl cs sk hu ro hr sl bs sq",
    "cp1251": "ru uk be bg mk sr kk",
    "cp1253": "el",
    "cp1254": "tr az",
    "cp1255": "he",
    "cp1256": "ar fa ur",
    "cp1257": "lt lv et",
    "cp932": "ja",
    "cp949": "ko",
    "cp950": "zh_TW zh_HK",
    "cp936": "zh",
}
_SIGNS = "°±²³µ×·–—‘’“”„«»€£¥§®©™½¼¾…≤≥Øº№\u00a0（），、。：％"
_LETTER = r"[^\W\d_²³¹¼½¾µº]"
_HIGH_LETTER = rf"(?![\0-\x7f]){_LETTER}"
_GARBLED = (
    rf"(?<={_LETTER})[³¼½¾£¥±](?={_LETTER})|[³£¥](?=[a-z])|(?<=[aeiouy])³"  # a sign in a word
    rf"|×(?:{_HIGH_LETTER}){{2}}"
    rf"|/[cdm]?m{_HIGH_LETTER}"  # a unit's power, read as a letter
)
_GARBLED_LATIN = rf"(?<![^\0-\x7f])(?<![A-Za-z])(?:{_HIGH_LETTER}){{2,}}+(?![A-Za-z])"
_GARBLED_OTHER = rf"[a-z]{_HIGH_LETTER}|{_HIGH_LETTER}[a-z]|[A-Z]{_HIGH_LETTER}[A-Z]|ς{_LETTER}"


def machine_code_page() -> str | None:
    """The page that Excel saves CSV in here: Windows' own, or that of the user's language."""
    with suppress(LookupError):
        own = codecs.lookup(locale.getencoding()).name.replace("gbk", "cp936")
        if own not in ("utf-8", "ascii"):
            return own
    language = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "")
    spoken = (language[:5], language.partition("_")[0])
    return next((p for p, names in _LANGUAGES.items() if set(spoken) & set(names.split())), None)


def guess_code_page(data: bytes) -> str | None:
    """The machine's own page unless that garbles the text; else the one that reads best."""
    lines = re.finditer(rb"(?m)^[^\n\x80-\xff]*+[^\n]+", data)
    sample = b"\n".join(line[0] for _, line in zip(range(500), lines, strict=False))[:100_000]
    own, scores = machine_code_page(), {}
    for page in dict.fromkeys(filter(None, (*_LETTERS, own))):
        with suppress(UnicodeError):
            text = codecs.getincrementaldecoder(page)().decode(sample)
            scores[page] = _garbled(text, page), _unusual(text, page)
    ranked = sorted(scores, key=lambda page: 2 * scores[page][0] + scores[page][1])
    if own and own in scores and scores[own][0] <= scores[ranked[0]][0]:
        ranked.insert(0, own)
    for page in ranked:
        with suppress(UnicodeError):
            data.decode(page)
            return page
    return None


def _garbled(text: str, page: str) -> int:
    """The number of places that no language would have written."""
    if page in _EVERYDAY:
        beside_latin = re.findall(r"(?<=[A-Za-z])[^\0-\x7f]|[^\0-\x7f](?=[a-z])", text)
        unassigned = re.findall("[\x80-\x9f\ue000-\uf8ff]", text)
        return len(unassigned) + sum(not _is_everyday(c, page) for c in beside_latin)
    latin = page in _LATIN or page not in _LETTERS
    count = len(re.findall(f"{_GARBLED}|{_GARBLED_LATIN if latin else _GARBLED_OTHER}", text))
    for before, c in re.findall(r"(?s)(?<=(.))([^\0-\x7f])", f" {text}"):
        if c not in _SIGNS:
            count += not c.isalpha() or c in "ˇª" or (c.isupper() and before.islower())
    return count + (len(re.findall(rf"(?:{_HIGH_LETTER}){{5}}", text)) if latin else 0)


def _unusual(text: str, page: str) -> float:
    """How much of the text is rare in the page's best-fitting language."""
    counts = Counter(c for c in text if not c.isascii() and c not in _SIGNS)

    def cost(c: str, letters: str) -> float:
        if c in letters or c.lower() in letters:
            return 0.0
        if page in _EVERYDAY:
            # Chinese seldom keeps for long to the bytes that Korean's syllables have.
            return (0.45 if page == "cp949" else 0.5) if _is_everyday(c, page) else 3.0
        return 1.0

    languages = _LETTERS.get(page, "").split(" ")
    return min(sum(n * cost(c, letters) for c, n in counts.items()) for letters in languages)


def _is_everyday(character: str, page: str) -> bool:
    (low, high), code = _EVERYDAY[page], character.encode(page, "replace")
    extended = page in ("cp936", "cp949") and code[-1] < 0xA1
    return character in _SIGNS or (len(code) == 2 and low <= code[0] <= high and not extended)
