# An R-learner on ranger's random forest. It takes no missing values, so they go below every other value.
complete <- function(x) {
  x[] <- lapply(x, function(v) if (is.factor(v)) addNA(v) else replace(as.numeric(v), is.na(v), -1e300))
  setNames(x, paste0("x", seq_along(x)))
}

fit <- function(x, treatment, outcome, propensities, expected_outcomes, weights, seed) {
  z <- treatment - propensities
  ranger::ranger(
    x = complete(x), y = (outcome - expected_outcomes) / z, case.weights = weights * z^2, mtry = ceiling(ncol(x) / 2),
    min.node.size = 20, respect.unordered.factors = "order", num.threads = 1, seed = seed
  )
}

predict <- function(model, x) stats::predict(model, complete(x), num.threads = 1)$predictions
