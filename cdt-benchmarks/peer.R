# Times one of the R packages on a simulated trial, and writes seconds and RMSE to a file.
# Arguments: package, data file, threads, output file. R's start-up and reading the data are not timed.
args <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(args[1], character.only = TRUE))
trial <- read.csv(args[2])
threads <- as.integer(args[3])
x <- as.matrix(trial[grep("^x", names(trial))])
half <- rep(0.5, nrow(x))
truth <- 2 * (trial$x1 > 0) - (trial$x2 < -0.5)
set.seed(1)

# The effect on the mean time up to 15 in the trial that `compare` censors.
restricted <- function(hazard) (1 - exp(-15 * hazard)) / hazard
timed <- "event" %in% names(trial)
if (timed) {
  hazard <- 0.05 * exp(0.6 * trial$x3)
  truth <- (trial$x1 > 0) * (restricted(0.4 * hazard) - restricted(hazard))
}

fit <- switch(args[1],
  grf = function() {
    if (timed) {
      forest <- causal_survival_forest(x, trial$y, trial$z, trial$event,
        W.hat = half, horizon = 15, num.threads = threads
      )
      return(predict(forest)$predictions)
    }
    predict(causal_forest(x, trial$y, trial$z, W.hat = half, num.threads = threads))$predictions
  },
  bcf = function() {
    colMeans(bcf(trial$y, trial$z, x, x, half,
      nburn = 2000, nsim = 1000, n_chains = 1, n_threads = threads, no_output = TRUE, verbose = FALSE
    )$tau)
  },
  rlearner = function() predict(rboost(x, trial$z, trial$y, p_hat = half, nthread = threads), x),
  causalDT = function() {
    causalDT(x, trial$y, trial$z, rpart_prune = "min", B_stability = 100, max_depth_stability = 4)
    NA
  }
)
seconds <- system.time(effects <- fit())[["elapsed"]]
cat(sprintf("%.3f %.4f\n", seconds, sqrt(mean((effects - truth)^2))), file = args[4])
