"""The family that a material's name plainly says."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

# Patterns match whole words of a name in lower case, with dashes and underscores as spaces.
_FINISH = r"\w+ (?:plated|plating|coated|coating|clad|lined|faced|killed|filled)\b"
_WORDS = {
    # The first that matches wins: nickel steel is a steel, and aluminium bronze a bronze.
    "cast steel": r"(?<!continuously )(?<!strand )cast (?:\w+ ){0,2}steels?"
    r"|steel,? \(?cast(?:ings?)?(?! iron)|cast stainless|stahlguss",
    "steel": r"steels?|stainless|\w*stahl|aisi ?\d+\w*|s[2-9]\d[05](?:[jkmnq]\w*)?"
    r"|x?\d{1,3}(?:cr|mn|ni)\w*|10[1-4][058]|4[13][34]0|5160|6150|8620|3(?:04|16)l?",
    "malleable iron": r"malleable|temperguss|gjm[bw]\d*|gt[sw] ?\d\d",
    "ductile iron": r"(?:ductile|s\.?g\.?)(?: cast)? iron|iron,? \(?(?:ductile|sg)|nodular"
    r"|spheroidal|sphäroguss|gjs\d*|ggg ?\d*",
    "grey iron": r"(?:gr[ae]y|flake|lamellar)(?: graphite)?(?: cast)? ?iron|gr[ae]y (?:cast|ci)"
    r"|iron,? \(?gr[ae]y|grauguss|gjl\d*|gg ?[1-4][05]",
    "white iron": r"(?:white|chilled)(?: cast)? iron|iron,? \(?white|ni hard|gjn",
    "cast iron": r"cast ?iron|iron,? \(?cast(?:ings?)?|gusseisen|meehanite|compacted graphite"
    r"|gjv\d*",
    "bronze": r"\w*bronze|gun ?metal|cu ?(?:sn|al)\d\w*",
    "brass": r"brass|messing|cu ?zn\d\w*",
    "titanium": r"titanium|ti ?\d{1,2}(?:\.\d)? ?(?:al|v)\w*|ti ?al\d\w*|ti ?64|ti 6 4|cp ti"
    r"|^ti (?:gr\w*|alloy)",
    "aluminium": r"alumini?um|alu|dural\w*|en ?a[wc] ?\d{4,5}[a-z]?|(?:aa|al) ?[1-8]\d{3}(?:t\d+)?"
    r"|al ?(?:mg|si|cu|zn|mn)(?:\d|mg|si|cu|mn)\w*|^al (?:alloy|mg|si|cu|zn)",
    "magnesium": r"magnesium",
    "copper": r"copper|cupro ?nickel|cu ?(?:be|ni)\d\w*|cu (?:etp|dhp|of)",
    "nickel": r"inconel\d*|monel\d*|hastelloy|nimonic|^nickel(?: alloy.*| \d{3})?$",
    "zinc": r"zama[kc]\d*|^zinc(?: alloy.*| die ?cast.*)?$",
    "plastic": r"(?:thermo)?plastics?|polymer|nylon\d*|poly(?:amide|carbonate|ethylene|propylene"
    r"|ester|styrene|urethane|imide|acetal)|acetal|delrin|acrylic|perspex|plexiglas+|epoxy|phenolic"
    r"|teflon|ptfe|peek|pmma|u?pvc|hdpe|ldpe|uhmw(?:pe)?|petg|pom|pla|pa ?(?:6|66|11|12)|^abs$",
    "composite": r"[cg]?frp|grp|(?:carbon|glass) ?fib(?:re|er)|fib(?:re|er) ?glass",
    "wood": r"(?:ply|hard|soft)?wood|timber|lumber|glulam|oak|pine|spruce|fir|birch|beech|maple"
    r"|teak|bamboo",
    "ceramic": r"ceramics?|alumina|zirconia|silicon (?:carbide|nitride)|glass|concrete|granite",
}
# Numbers that a steel or a stock code could share, so a steel's figures overrule them.
_NUMBERS = {
    "cast steel": r"g[se] ?\d{2,3}|gx?\d{1,3}(?:cr|mn|ni|mo)\w*|wc[abc]|cf ?[38]m?"
    r"|(?:astm )?s?a ?(?:27|148|216)",
    "ductile iron": r"a ?(?:536|897)|fcd ?\d{3}|sg ?\d{3}|^qt ?\d{3} \d{1,2}|adi|60 40 18|65 45 12"
    r"|80 55 0?6|100 70 0?3|120 90 0?2",
    "malleable iron": r"astm a ?(?:47|220)",
    "grey iron": r"a ?48(?= ?,? cl)|astm a ?(?:48|126|159)|(?:fc|fg|^ht) ?[1-3]\d0|^ci",
    "aluminium": r"(?:[267]\d{3}a?|4032) ?t\d{1,4}|[ab]?(?:319|35[4-7])(?:\.0)? t[4-7]\d?"
    r"|(?:10[5-8]0|1[12]00|1350|[35]\d{3})a? ?h[1-3]\d{1,2}|(?:1100|[35]00\d) o"
    r"|^(?:alloy )?(?:(?:201[147]|2024)(?=a?$| (?:o|bar|rod|plate|sheet)\b)"  # not a year
    r"|2219|2618|300[34]|5005|505[26]|508[36]|5251|5454|5754|6005|606[013]"
    r"|6082|6262|6351|7005|7020|7050|7068|7075|7475)a?|lm ?(?:6|24|25)|adc ?12",
    "copper alloy": r"c[1-9]\d{4}|c[wc]\d{3}[a-z]|sae 660",
    "magnesium": r"az ?(?:31|61|80|91)[a-e]?|zk ?60a?",
}


@lru_cache(maxsize=1024)
def family_in(name: str, like_steel: bool = False) -> str:
    """The family that a name says, or "". `like_steel` is for one with a steel's E or density.

    >>> family_in("EN-GJL-250"), family_in("6061-T6"), family_in("6150"), family_in("Nickel steel")
    ('grey iron', 'aluminium', 'steel', 'steel')
    """
    text = unicodedata.normalize("NFKC", name[:200]).casefold()
    text = re.sub(_FINISH, "", re.sub(r"[\s_\-‐–—]+", " ", text)).strip()
    numbers = {"cast steel": _NUMBERS["cast steel"]} if like_steel else _NUMBERS
    for family, pattern in (*_WORDS.items(), *numbers.items()):
        if re.search(rf"(?<!\w)(?<!\d\.)(?:{pattern})(?!\w)", text):
            return family
    return ""
