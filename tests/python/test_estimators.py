import sqlite3

import numpy as np
import pandas as pd
import pytest

import amldl
from amldl import AmlClassifier, AmlRegressor

pytestmark = pytest.mark.filterwarnings("ignore::amldl.AmlWarning")


@pytest.mark.parametrize("labels", [
    ["NA", "-ve", "=1+1"], [-1, 0, 10], [False, True], [1.0, 2.0], [2**62, 2**62 + 1], ["1", "1.0", "01"],
    ["TRUE", "true"], ["", " ", " a", "a"], ["?", "null", "nan"], ["e\u0301", "\u00e9"], ['a"b', "a,b", "a\nb", "雪"],
    ["10", "9"], ["2024-01-31", "#N/A"], ["NA", "1", "2"],
])
def test_labels_come_back_exactly(labels):
    y = np.array(labels * 30)
    X = np.arange(len(y)).reshape(-1, 1) % len(labels)

    model = AmlClassifier().fit(X, y)

    predicted = model.predict(X)
    assert predicted.dtype == y.dtype
    assert predicted.tolist() == y.tolist()
    assert model.classes_[model.predict_proba(X).argmax(axis=1)].tolist() == y.tolist()


def test_a_direction_is_towards_the_second_of_classes_():
    X, y = np.arange(60).reshape(-1, 1), np.repeat(["10", "9"], 30)

    model = AmlClassifier(increasing=0).fit(X, y)

    assert model.score(X, y) == 1


def test_each_type_of_column_keeps_its_meaning(orders):
    X, y = orders

    model = AmlRegressor(size=7, conditions=1).fit(X, y)

    assert list(model.summary_["columns"].values()) == [
        "number", "category", "category", "category", "number", "date", "time"]
    assert {"country = NA", "country != NA"} & {atom.conditions[0] for atom in model.atoms()}
    assert model.score(X, y) > 0.95
    assert np.array_equal(model.predict(X.iloc[:, ::-1].assign(extra=1)), model.predict(X))
    low, high = model.predict_interval(X).T
    assert np.mean((low <= y) & (y <= high)) > 0.8


def test_a_row_of_missing_cells_gets_its_answer_too(orders):
    X, y = orders
    model = AmlRegressor(size=3).fit(X, y)
    rows = X.head(4).astype(object)
    rows.iloc[[0, 2, 3]] = None

    assert model.predict(rows)[1] == model.predict(X)[1]
    assert len(model.predict(rows.tail(1))) == 1


def test_floats_that_differ_in_their_last_digits_are_told_apart():
    X, y = np.tile([[1.0], [1.0 + 1e-12]], (40, 1)), np.tile([0, 1], 40)

    assert AmlClassifier().fit(X, y).score(X, y) == 1


def test_a_list_may_mix_numbers_and_text_and_no_column_is_left_out_as_an_id():
    X, y = [[row, "odd" if row % 2 else "even"] for row in range(300)], [row >= 150 for row in range(300)]

    model = AmlClassifier(size=1).fit(X, y)

    assert model.summary_["columns"] == {"x0": "number", "x1": "category"}
    assert model.predict([[3, "odd"], [290, "even"]]).tolist() == [False, True]


def test_weights_and_groups_are_no_columns_to_learn_from(loans):
    X, y = loans

    model = AmlClassifier(size=3, ignore="age").fit(X, y, np.where(y == "refer", 50, 1), np.arange(300) // 3)

    assert list(model.summary_["columns"]) == ["income", "amount", "defaults"]
    assert np.mean(model.predict(X)[y == "refer"] == "refer") > 0.95


def test_contributions_add_up_to_the_prediction(orders):
    X, y = orders
    model = AmlRegressor().fit(X, y)

    parts = pd.DataFrame(model.contributions(X))

    assert list(parts) == ["score", "base", *(f"share_{name}" for name in X)]
    assert np.allclose(parts.drop(columns="score").sum(axis=1), model.predict(X))


def test_a_claim_fails_with_a_witness_and_holds_under_the_rules(loans, programs):
    X, y = loans
    plain = AmlClassifier(size=6).fit(X, y)
    ruled = AmlClassifier(size=6, rules=programs / "tame/loans.xml").fit(X, y)

    [claim] = plain.verify("decline if age < 18")

    assert not claim and claim.verdict == "fails"
    assert plain.predict(pd.DataFrame(claim.witness)).tolist() == list(claim.predictions) == ["approve"]
    assert all(ruled.verify("decline if age < 18", rules=programs / "tame/loans.aml"))
    assert str(ruled.sufficient_reasons(X.iloc[[2]])[0]) == "age < 18"
    assert [each.verdict for each in plain.verify(ignores=0, time=1e-9)] == ["unknown"]
    assert ruled.predict(X.head(2).assign(age=[30.5, 30])).tolist() == [None, "approve"]


def test_exported_sql_predicts_alike(loans):
    X, y = loans
    model = AmlClassifier().fit(X, y)
    database = sqlite3.connect(":memory:")
    X.to_sql("loans", database)

    answers = pd.read_sql(model.export("sql", table="loans", keep="index"), database).sort_values("index")

    assert answers["prediction"].tolist() == model.predict(X).tolist()


def test_a_saved_model_is_one_to_go_on_from(loans, tmp_path):
    X, y = loans
    AmlClassifier(rounds=1).fit(X, y).save(tmp_path / "first.amlm")

    assert AmlClassifier(from_model=tmp_path / "first.amlm").fit(X, y).score(X, y) > 0.9


def test_a_notebook_shows_the_score_card_with_names_as_text():
    X = pd.DataFrame({"<script>": np.arange(60)})
    model = AmlClassifier(size=1).fit(X, np.repeat(["a", "<b>"], 30))

    html = model._repr_mimebundle_()["text/html"]

    assert "<td>30</td>" in html and "&lt;script&gt;" in html and "&lt;b&gt;" in html
    assert "<script>" not in html and "<b>" not in html
    assert repr(model.score_card()).startswith("points  rows  rule\n")
    assert "text/plain" in AmlClassifier()._repr_mimebundle_()


def test_the_errors_and_warnings_of_the_command_are_those_of_python(loans):
    X, y = loans
    with pytest.raises(amldl.InputError, match="did you mean 'income'"):
        AmlClassifier(ignore="incme").fit(X, y)

    model = AmlClassifier(size=3).fit(X, y)
    with pytest.raises(amldl.InputError, match=r"no column 'agee'.*\n.*\n +\^"):
        model.verify("refer if agee < 18")
    with pytest.raises(ValueError, match="lacks 1 column that the model reads: 'age'"):
        model.predict(X.drop(columns="age"))
    with pytest.warns(amldl.AmlWarning, match="income"):
        model.predict(X.assign(income=X["income"] * 1000))
