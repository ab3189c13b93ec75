# Writes 5000.csv and 50000.csv, each with ten simulated covariates and three actions' rewards, and prints policytree's
# seconds and mean reward on the first. The argument is the size of the signal.
signal <- as.numeric(commandArgs(trailingOnly = TRUE)[1])
suppressMessages(library(policytree))
set.seed(1)
for (rows in c(50000L, 5000L)) {
  x <- matrix(round(rnorm(rows * 10), 6), rows)
  rewards <- round(signal * cbind(0, x[, 1], (x[, 2] > 0) - 0.5) + 2 * matrix(rnorm(rows * 3), rows), 6)
  write.csv(data.frame(x = x, reward = rewards), paste0(rows, ".csv"), row.names = FALSE)
}
seconds <- system.time(tree <- policy_tree(x, rewards, depth = 2, verbose = FALSE))[["elapsed"]]
cat(sprintf("%.3f %.7f\n", seconds, mean(rewards[cbind(seq_len(rows), predict(tree, x))])))
