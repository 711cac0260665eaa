"""Each peer takes the data and returns the work to be timed, which returns a function that judges its result."""
import numpy as np
from scipy import sparse
from sklearn.cluster import KMeans
from sklearn.manifold import Isomap
from sklearn.metrics import adjusted_rand_score
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.model_selection import GridSearchCV, PredefinedSplit
from sklearn.neighbors import kneighbors_graph
from sklearn.semi_supervised import LabelSpreading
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


def kmeans(data, clusters):
    def timed():
        model = KMeans(clusters, n_init=10, random_state=0).fit(data.X)
        return lambda: adjusted_rand_score(data.y, model.labels_)

    return timed


def isomap(data):
    def timed():
        Isomap(n_neighbors=8, n_jobs=2).fit(data.X)

    return timed


def label_spreading(data):
    # Its count of neighbours includes the row itself.
    return fitting(data, LabelSpreading(kernel="knn", n_neighbors=11, alpha=0.9, max_iter=1000, n_jobs=2))


def manifold(data, hinge, gamma_a=1e-4):
    X, known, gamma = data.X, np.flatnonzero(data.y >= 0), scale_gamma(data.X)
    size, signs = len(X), 2.0 * data.y[known] - 1

    def timed():
        graph = kneighbors_graph(X, 7, mode="distance", n_jobs=2)
        graph = graph.maximum(graph.T)
        graph.data = np.exp(-(graph.data**2) / (2 * graph.data.mean() ** 2))
        gram = rbf_kernel(X, gamma=gamma)
        deformation = np.eye(size) + sparse.csgraph.laplacian(graph, normed=True) @ gram / (gamma_a * size)
        columns = np.linalg.solve(deformation, np.eye(size)[:, known])
        deformed = gram[known] @ columns
        if hinge:
            machine = SVC(kernel="precomputed", C=1 / (2 * gamma_a * len(known)), tol=1e-6).fit(deformed, signs)
            weights, offset = columns[:, machine.support_] @ machine.dual_coef_[0], machine.intercept_[0]
        else:
            weights, offset = columns @ np.linalg.solve(deformed + gamma_a * len(known) * np.eye(len(known)), signs), 0
        return lambda: accuracy(data, rbf_kernel(data.test_X, X, gamma=gamma) @ weights + offset > 0)

    return timed


def grid_search(data, c, gamma):
    def timed():
        folds = PredefinedSplit(np.arange(len(data.y)) % 5)
        best = GridSearchCV(SVC(), {"C": c, "gamma": gamma}, cv=folds, n_jobs=2).fit(data.X, data.y).best_score_
        return lambda: 100 * best

    return timed
