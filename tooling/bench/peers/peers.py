"""Each peer takes the data and returns the work to be timed, which returns a function that judges its result."""
import numpy as np
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.svm import SVC, LinearSVC


def accuracy(data, predicted):
    return 100 * float(np.mean(predicted == data.test_y))


def fitting(data, estimator):
    def timed():
        estimator.fit(data.X, data.y)
        return lambda: accuracy(data, estimator.predict(data.test_X))

    return timed


def svc(data, **settings):
    return fitting(data, SVC(cache_size=256, **settings))


def linear_svc(data):
    return fitting(data, LinearSVC(dual=False))


def svc_predict(data):
    model = SVC().fit(data.X, data.y)

    def timed():
        predicted = model.predict(data.test_X)
        return lambda: accuracy(data, predicted)

    return timed


def scale_gamma(X):
    return 1 / (X.shape[1] * X.var())


def twin(data, plane):
    def design(rows):
        return np.c_[rbf_kernel(rows, data.X, gamma=scale_gamma(data.X)), np.ones(len(rows))]

    def timed():
        rows = design(data.X)
        planes = np.array([plane(rows[data.y == label], rows[data.y != label]) for label in (0, 1)])
        return lambda: accuracy(data, np.abs(design(data.test_X) @ planes.T).argmin(axis=1))

    return timed


def clip_dcd(Q, c, tolerance=1e-3):
    alpha, gradient, diagonal = np.zeros(len(Q)), -np.ones(len(Q)), Q.diagonal().copy()
    while True:
        projected = gradient * np.where(gradient > 0, alpha > 0, alpha < c)
        if np.abs(projected).max() <= tolerance:
            return alpha
        i = (projected**2 / diagonal).argmax()
        moved = min(c, max(0, alpha[i] - gradient[i] / diagonal[i]))
        gradient += (moved - alpha[i]) * Q[i]
        alpha[i] = moved


def tsvm(data, c=1, ridge=0.01):
    def plane(own, other):
        solved = np.linalg.inv(own.T @ own + ridge * np.eye(own.shape[1])) @ other.T
        return -solved @ clip_dcd(other @ solved, c)

    return twin(data, plane)


def lstsvm(data, c=1, ridge=0.01):
    def plane(own, other):
        return -np.linalg.inv(own.T @ own + c * (other.T @ other) + ridge * np.eye(own.shape[1])) @ (c * other.sum(axis=0))

    return twin(data, plane)
