package dev.singlet.correction;

/** How a known blur is removed. */
public enum Method {
    /** Primal-dual deconvolution in which the channels share their edges: the best picture. */
    CROSS_CHANNEL,
    /** Half-quadratic splitting with a heavy-tailed prior on gradients: the quickest. */
    HYPER_LAPLACIAN,
    /** Matching pursuit over gradients, for text and drawings. */
    MPTV,
    /** A random walk that adds and removes light. */
    STOCHASTIC
}
