"""The file of words, and the orders that its labels give."""

import random
import unicodedata
from itertools import combinations

import pytest

from mcda_core.files.reading.cells import headings
from mcda_core.files.reading.cells.heading_marks import scale_in, weight_in
from mcda_core.files.reading.cells.vocabulary import find_scale
from mcda_core.support.total_headings import PLAIN, total_sign
from mcda_core.support.words import languages, spellings, words

LARGE_SCALES = ("merit", "amount", "answer")


@pytest.mark.parametrize("code", languages())
def test_a_language_has_only_the_lists_and_steps_that_english_explains(code):
    english, language = languages()["en"], languages()[code]
    assert {name: type(its) for name, its in language.items()}.items() <= {
        name: type(its) for name, its in english.items()
    }.items()
    for name in LARGE_SCALES:
        assert set(language.get(name, ())) <= set(english[name])


@pytest.mark.parametrize("code", languages())
def test_no_word_stands_on_two_steps_of_a_scale(code):
    language = languages()[code]
    scales = [language.get(name, {}).values() for name in LARGE_SCALES]
    scales += [each.split(" < ") for name in ("merit_scales", "amount_scales") for each in language.get(name, ())]
    for steps in scales:
        for lower, higher in combinations(steps, 2):
            assert not spellings(lower) & spellings(higher)


def test_a_list_that_does_not_exist_is_refused():
    with pytest.raises(KeyError, match="wieght"):
        words("wieght")


def plain(text):
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode() or text


@pytest.mark.parametrize(
    ("kind", "labels"),
    [
        ("merit", "Pésimo|Malo|Regular|Bueno|Muy bueno|Excelente"),
        ("merit", "Muy mala|Mala|Regular|Buena|Muy buena"),
        ("merit", "Insuficiente|Suficiente|Bien|Notable|Sobresaliente"),
        ("merit", "Rojo|Ámbar|Verde"),
        ("merit", "Péssimo|Ruim|Regular|Bom|Ótimo|Excelente"),
        ("merit", "Vermelha|Laranja|Amarela|Verde"),
        ("merit", "Insuffisant|Passable|Assez bien|Bien|Très bien|Excellent"),
        ("merit", "Faible|Moyenne|Bonne"),
        ("merit", "Rouge|Orange|Jaune|Vert"),
        ("merit", "Ungenügend|Mangelhaft|Ausreichend|Befriedigend|Gut|Sehr gut"),
        ("merit", "schlecht|ok|gut"),
        ("merit", "Rot|Gelb|Grün"),
        ("merit", "Rot|Gelb|Gruen"),
        ("merit", "Sangat Kurang|Kurang|Cukup|Baik|Sangat Baik"),
        ("merit", "Buruk|Sedang|Baik"),
        ("merit", "Tidak Layak|Kurang Layak|Layak|Sangat Layak"),
        ("merit", "Merah|Kuning|Hijau"),
        ("merit", "🔴|🟡|🟢"),
        ("merit", "3 - Poor|2 - Fair|1 - Good"),
        ("merit", "Kurang (D)|Cukup (C)|Baik (B)"),
        ("amount", "Sin riesgo|Riesgo bajo|Riesgo medio|Riesgo alto|Riesgo muy alto"),
        ("amount", "Muito baixa|Baixa|Média|Alta"),
        ("amount", "Risque très faible|Risque faible|Risque modéré|Risque fort|Risque très fort"),
        ("amount", "geringes Risiko|mittleres Risiko|hohes Risiko|sehr hohes Risiko"),
        ("amount", "Rendah|Sedang|Tinggi|Sangat Tinggi"),
        ("amount", "Small|Regular|Large"),
        ("amount", "Riesgo bajo|Moderado|Alto riesgo"),
        ("amount", "Não|Sim"),
        ("amount", "Tidak Aktif|Kurang Aktif|Cukup Aktif|Aktif|Sangat Aktif"),
        ("amount", "Nada urgente|Poco urgente|Urgente|Muy urgente"),
        ("amount", "SD|SMP|SMA|S1"),
        ("number", "S1|S2|S3"),
        ("number", "I|II|III|IV|V|VI|IX|X|XI|XIV"),
        ("number", "0|I|II"),
        ("number", "Clase I|Clase II|Clase IV"),
        ("number", "menos de 10|10 a 20|más de 20"),
        ("grade", "Tier III|Tier II|Tier I"),
        ("grade", "Prioridad 3|Prioridad 2|Prioridad 1"),
        ("grade", "Catégorie C|Catégorie B|Catégorie A"),
    ],
)
@pytest.mark.parametrize("typed", [str, str.upper, str.lower, plain])
def test_labels_give_their_order_however_they_are_typed(kind, labels, typed):
    rising = tuple(map(typed, labels.split("|")))
    scale = find_scale(random.Random(0).sample(rising, len(rising)))
    assert (scale.labels, scale.kind) == (rising, kind)


@pytest.mark.parametrize(
    "labels", ["V|X", "Hitam|Merah|Biru", "Sedang|Cukup|Baik", "Bon|Alto", "Bueno|Schlecht", "Henri IV|Louis XI"]
)
def test_labels_that_give_no_order(labels):
    assert find_scale(labels.split("|")) is None


@pytest.mark.parametrize(
    ("test", "yes", "no"),
    [
        (headings.sounds_like_a_cost, "Preço|COUT total|Materialkosten|Biaya kirim", "Ahorro de costos|Preisleistung"),
        (headings.is_id_heading, "Código de cliente|Kode Barang|Artikelnummer|N°", "Número de hijos|Code quality"),
        (headings.is_period_heading, "Año|Annee scolaire|Tahun", "Año de fundación"),
        (headings.is_reviewer_heading, "Evaluadora|Nama Penilai|Prüfer", "Comentario del evaluador"),
        (lambda name: total_sign(name) == PLAIN, "Puntaje total|Gesamtpunktzahl|Rata-rata", "Media|Jumlah|Costo total"),
        (lambda name: headings.has_word(name, headings.CLASS_HINTS), "y|Risikoklasse|Décision", "Precio y calidad"),
    ],
)
def test_headings_in_other_languages(test, yes, no):
    assert [name for name in f"{yes}|{no}".split("|") if test(name)] == yes.split("|")


def test_marks_in_headings_in_other_languages():
    assert weight_in("Harga (bobot 3)") == weight_in("Prix (Pondération : 3)") == (3, True)
    assert scale_in("Calidad (de 1 a 5)") == scale_in("Qualité (1 à 5)") == (1, 5)
    assert scale_in("Note sur 20") == (0, 20)
    assert headings.parse_heading("Costo (mín)").direction == headings.parse_direction("Biaya") == "min"
