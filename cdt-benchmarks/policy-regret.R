# Prints the mean regret, and its standard error, of policytree's depth-2 trees on grf's doubly robust scores, fitted to
# all of a trial's rows, and to the 70% that cdt learns from.
# Arguments: a folder that DecisionStudy wrote, and the design's name.
args <- commandArgs(trailingOnly = TRUE)
suppressMessages({
  library(grf)
  library(policytree)
})
covariates <- function(rows) as.matrix(rows[grep("^x", names(rows))])
population <- read.csv(file.path(args[1], "population.csv"))
truth <- as.matrix(population[grep("^true", names(population))])
best <- mean(apply(truth, 1, max))
chances <- if (grepl("confounded", args[2])) NULL else rep(1 / ncol(truth), ncol(truth))

regret <- function(trial) {
  x <- covariates(trial)
  forest <- multi_arm_causal_forest(x, trial$y, factor(trial$z),
    W.hat = chances, num.trees = 500, num.threads = 1, seed = 1
  )
  tree <- policy_tree(x, double_robust_scores(forest), depth = 2, verbose = FALSE)
  best - mean(truth[cbind(seq_len(nrow(truth)), predict(tree, covariates(population)))])
}
trials <- lapply(list.files(args[1], "^trial", full.names = TRUE), read.csv)
for (share in c(1, 0.7)) {
  regrets <- sapply(trials, function(trial) regret(head(trial, round(share * nrow(trial)))))
  cat(sprintf(
    "%s policytree on %.0f%%: regret %.4f (%.4f)\n",
    args[2], 100 * share, mean(regrets), sd(regrets) / sqrt(length(regrets))
  ))
}
