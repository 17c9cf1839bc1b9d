"""This module lists the words that worksheets use. A word that is missing here is never guessed at."""

import re


def whole_words(pattern: str) -> re.Pattern[str]:
    """Compile a pattern that matches whole words. Chinese and Japanese set no spaces between theirs."""
    letter = r"[^\W\d_\u3000-\uffef]"
    return re.compile(rf"(?<!{letter})(?:{pattern})(?!{letter})", re.I)


FORCE = whole_words(
    r"forces?|loads?|\w*kraft(?:stufen?|werte?)?|kr(?:ä|ae)fte|(?:soll|pr\w+f)last|laststufen?|belastung"
    r"|^last(?!\W*pre)|^f(?:n|ref|nom|soll)?|sollwert|setpoint|nominal|reference|referenz|target"
    r"|fuerzas?|cargas?|charges?|forza|carico|força|kracht|belasting|s[ií][lł]a|obciążenie|kuvvet|сила|нагрузка"
)
STEP = whole_words(r"steps?|stufen?|schritt|paliers?|pasos?|escal[oó]n|gradino")
NOMINAL = whole_words(
    rf"f?nom|nomina\w+|nenn\w*|f?soll\w*|set(?!\W*\d)|setpoint|target|vorgabe\w*|\w*stufen?|consigne|{STEP.pattern}"
)
# Each unit of force may be meant by these words for a mass.
MASS_WORDS = {
    "tf": whole_words(r"(?:ton|тон)\w*|t|te|tnf|吨|トン|톤"),
    "kgf": whole_words(r"kilos?|kilogram\w*|kgs?|公斤"),
    "lbf": whole_words(r"(?:libr|livre|pound|pfund)\w*|lbs?"),
}
# A word that begins so may be a unit of force in any language.
UNIT_IN_WORDS = whole_words(r"(?:ton|тон|kilo|mega|libr|livre|pound|pfund)\w*|吨|トン|톤|公斤")
WEIGHTS = whole_words(r"mass(?:es|en?)?|weights?|gewichte?|masa|peso|poids")
PER_CENT = whole_words(
    r"per[ -]?cent\w*|pro[zc]ent\w*|po(?:ur|r) ?c[ie]+nt\w*|pct|v\. ?[HE]|(?-i:F\.?S\.?)"
    r"|(?:fraction )?of (?:the )?(?:rated |nominal )?(?:capacity|full scale|range)"
    r"|relative?|f ?/ ?f_?(?:nom|max|n)|persen|prosent\w*|процент\w*|yüzde\w*|százalék\w*"
    r"|百分|パーセント|퍼센트"
)
CAPACITY = whole_words(
    r"capaci\w+|nominal force|rated \w+|nenn(?:kraft|last)|f_?(?:max|nom)|range|full scale|messbereich"
    r"|portée|étendue|portata|alcance|(?<=% )(?:of|von|de)"
)

READING = whole_words(
    r"readings?|indicat\w+|output|signal|display\w*|deflection|\w*anzeige\w*|angezeigte?|messwerte?|\w+signal"
    r"|ablesung|ausgang|lectur[ae]s?|lettur[ae]|leituras?|indica(?:ci[oó]n|zione|ção|d[oa]r?)|indiqu[ée]+|se[ñg]n?ale?|salida"
    r"|sortie|aflezing|odczyt|wskazanie|показани\w+"
)
ITEM = whole_words(r"[ud]u[tc]|under test|bajo prueba|prüfling\w*|\w*gegenstand|ibc")
REFERENCE = whole_words(
    r"f?ref|r[eé]f[eé]r[eê]n\w+|bezugs\w*|vergleichs\w*|(?:standard|std)(?!\W*dev)|(?:kraft|transfer)?normal|master"
    r"|patr[oó]n|padrão|[eé]talon|campione|riferimento|wzorzec|эталон\w*|calibrator"
)
TRANSDUCER = whole_words(
    r"trans?duc\w+|trasduttore|\w*aufnehmer|sensor|cell[ae]?|celda|capteur|dynamom\w+|ring"
)
MACHINE = whole_words(r"machine|\w*maschine\w*|m[aá]quina|macchina|maszyn\w+|машин\w+|utm|tester|press")
APPLIED = whole_words(
    r"f?act|acted|acting|applied|true|wirk\w+|aufgebracht\w*|wahre?r?|richtige?r?|ap+li(?:cad|cat|qu[ée])\w*|vraie"
    r"|verdadei?ra"
)
# Beside a reference, these words head the instrument's own indication too.
MEASURED = whole_words(
    r"actual|measured|real|effective|f?ist|ist(?:kraft|last|wert)|tats\w+|gemessen\w*|réelle|mesurée|medida"
    r"|effettiv[oa]"
)

POSITION = whole_words(
    r"pos|posi[tczç]\w+|angle|[aá]ngulo|angolo|rotation|\w*stellung|\w*winkel|einbaulage|drehung"
    r"|orientation"
)
SERIES = whole_words(
    r"s[eé]ri[ea]s?|\w*reihe|run|c[yi]cl[eo]|zyklus|durchgang|lauf|messung|measurement|corrida|reeks|серия"
)
ORDINAL = whole_words(
    r"(?-i:I{1,3}|IV|VI)|first|second|third|fourth|fifth|sixth|final|(?:erst|zweit|dritt|viert|fünft|sechst)e[rs]?"
    r"|premi[eè]re?|(?:deux|trois|quatr)ième|prim(?:[oa]|ei?r[oa])|se[cg][ou]nd[oa]|ter(?:z|cei?r)[oa]|[cq]uart[oa]"
    r"|第?[一二三四五六]"
)
REPEAT = whole_words(r"repeat(?:ed)?|again|wiederholung|wdh|repetici[oó]n|répétition")
DIRECTION = whole_words(r"dir|direction|\w*richtung|direcci[oó]n|sens|sentido|verso")
UNIT = whole_words(r"unit[séà]?|unités|einheit(?:en)?|unidad(?:es?)?|eenheid|единиц\w+|单位|単位")
UP = whole_words(
    r"up(?:wards?)?|inc|incr|increasing|rising|ascend\w+|asc|loading|auf|aufw\w*|(?!ab)\w*steigend\w*|zunehmend\w*"
    r"|ascenso|subida|creciente|mont[ée]e|croissante?|salita|crescente"
)
DOWN = whole_words(
    r"down(?:wards?)?|dec|decr|decreasing|falling|descend\w+|desc|unload(?:ing)?|rücklauf|reverse|ab|abw(?!eich)\w*|\w*fallend\w*"
    r"|abnehmend\w*|absteigend\w*|entlastung|descenso|bajada|decreciente|descente|d[ée]croissante?|discesa"
    r"|decrescente|descarga|d[ée]charge|scarico|hysteresis run"
)
PRELOAD = whole_words(r"pre-?\s?load\w*|vorbelastung\w*|vorlast\w*|pr[eé]-?(?:carga|charge|carico)|wstępne")
BEFORE = whole_words(r"before|initial|start|vor(?:her)?|anfang\w*|avant|antes|prima")
AFTER = whole_words(
    r"after|final|ende?|return|residual|nach(?:her)?|rück\w+|apr[eè]s|retour|después|retorno|dopo"
)
ZERO = whole_words(
    r"z[eé]ros?|cero|null(?:punkt|signal|lage|anzeige|wert|rück\w+)?|nul|noll|нуль|ноль|no load|unloaded"
    r"|entlastet|unbelastet|residual|restanzeige|return|rückkehr|retour|retorno|ritorno"
    r"|back to 0|after unloading"
)

COUNTER = whole_words(
    r"\w*time|timestamp|\w*zeit|zeitstempel|date|datum|^t|index|idx|^no|^nr|lfd|^id|sample|point|\w*punkt|sec"
    r"|seconds|unnamed|^#|^n[°º]|tiempo|temps|hora|fecha|punto"
)
REMARK = whole_words(
    r"remarks?|comments?|notes?|bemerkung\w*|kommentar\w*|notiz\w*|anmerkung\w*|hinweis\w*|status|observa\w+"
)
CONDITION = whole_words(
    r"temp(?![so]\b)\w*|humid\w+|\w*feuchte\w*|pressure|luftdruck|excitation|speisespannung"
)
MEAN_OR_FIT = whole_words(
    r"mean|average|avg|ave|mw|ø|mittel\w*|promedio|m[eé]di[ao]|moy(?:enne)?|gemiddel\w+|medel\w*|średnia|среднее"
    r"|median|ortalama|平均|평균|[xf]\u0304\w*|fit(?:ted)?|pol[iy]n[oô]m\w*|regress\w+|interpol\w+|ausgleich\w*"
)
WORKED_OUT = whole_words(
    rf"{MEAN_OR_FIT.pattern}|curve|(?<!del )(?<!do )ajust\w+|calc|calcul\w+|computed"
    r"|berechnet\w*|theor\w+|x_?(?:a|r|wr)|\w*deviation|\w*abweichung\w*|desviaci[oó]n|[eé]cart|error?e?|erreur"
    r"|fehler|uncertainty|\w*unsicherheit|incert\w+|h[iy]st[eé]r[eé]s\w+(?! run)|\w*spanne|repeatability"
    r"|reproducibility|\w*präzision|diff\w*|sensitivity|kennwert|limits?|toleran\w+|grenz\w*"
)
CORRECTED = whole_words(
    r"net|nett[oa]|corrected|korrigierte?|corregid[oa]|corrigée?|corrett[oa]|corrigid[oa]"
)
_ADJUSTMENT = r"(?: \w{1,5})?[ '’](?:adjust|justier|justage|ajust|réglage|regolazione)\w*"
AS_FOUND = whole_words(rf"as[ -]found|eingangs\w+|{BEFORE.pattern}{_ADJUSTMENT}")
AS_LEFT = whole_words(rf"as[ -]left|ausgangs(?:zustand|kalibrierung)|{AFTER.pattern}{_ADJUSTMENT}")

DIRECTIONS_OF_FORCE = {
    "tension": whole_words(
        r"tensi(?:on|le|ón)|zug(?:kraft|richtung|belastung)?|trac[tc]i[oó]n|trazione|tração|trek"
    ),
    "compression": whole_words(r"compress\w+|compresi[oó]n|druck(?:kraft|richtung|belastung)?|druk"),
}
