import pickle

import numpy as np
import pytest
from sklearn.datasets import load_iris
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

from amldl import AmlClassifier, AmlRegressor

pytestmark = pytest.mark.filterwarnings("ignore::amldl.AmlWarning")


@parametrize_with_checks([AmlClassifier(), AmlRegressor()])
def test_an_estimator_passes_the_checks_of_scikit_learn(estimator, check, request):
    if check.keywords.get("kind") == "zeros":
        reason = "It shuffles the rows, whose order decides which are held out."
        request.applymarker(pytest.mark.xfail(strict=True, reason=reason))
    check(estimator)


def test_a_search_over_a_pipeline_finds_the_size_that_three_classes_need():
    X, y = load_iris(return_X_y=True)
    search = GridSearchCV(make_pipeline(StandardScaler(), AmlClassifier()), {"amlclassifier__size": [1, 3]}, cv=3)

    search.fit(X, y)

    assert search.best_params_ == {"amlclassifier__size": 3}
    assert search.best_score_ > 0.9
    assert np.array_equal(pickle.loads(pickle.dumps(search)).predict_proba(X), search.predict_proba(X))
