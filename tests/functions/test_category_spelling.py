import unicodedata

from lgd_xl import model_fit, model_predict


def test_an_accent_saved_as_two_characters_is_the_same_category():
    data = {"y": [1.0, 3.0, 5.0, 9.0], "county": ["Fejér", "Fejér", "Vas", "Vas"]}
    decomposed = {"county": [unicodedata.normalize("NFD", "Fejér")]}
    assert model_predict(model_fit(data, "y"), decomposed).round(9).tolist() == [2]  # The mean.
