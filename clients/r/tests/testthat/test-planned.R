planned_trial <- function(seed) {
  set.seed(seed)
  trial <- data.frame(x = runif(400), dose = factor(sample(c("low", "high"), 400, TRUE), c("low", "high")), z = 0:1)
  trial$y <- 6 * trial$z * (trial$x > 0.5) + rnorm(400)
  trial
}

test_that("planned subgroups keep their order, match lm and are drawn", {
  trial <- planned_trial(1)
  trial[["up, or not"]] <- trial$y > 1
  plan <- data.frame(factor = "Band", label = c("007", NA), rule = c("x >= 0.9", "x < 0.1"), prespecified = FALSE)
  result <- suppressWarnings(estimate(trial, c("y", "up, or not"), "z", by = c("dose", "x:0.3,0.6"), plan = plan))
  levels <- result$planned[result$planned$outcome == "y", ]

  expect_identical(unique(result$planned$outcome), c("y", "up, or not"))
  expect_identical(levels$label[c(1, 2, 6, 7)], c("low", "high", "007", "x < 0.1"))
  expect_identical(levels$prespecified, rep(c(TRUE, FALSE), c(5, 2)))
  expect_equal(levels$unadjusted_estimate[1:2], unname(coef(lm(y ~ 0 + dose + dose:z, trial))[3:4]))
  expect_lt(levels$trend_p[3], 0.001)

  shown <- NULL
  old <- options(viewer = function(page) shown <<- readLines(page, warn = FALSE))
  on.exit(options(old))
  print(plot(result, "planned_ratios"))
  expect_match(paste(shown, collapse = ""), "<svg.*Risk ratio")
  expect_match(knitr::knit_print(plot(result)), "<svg.*Mean difference")
  expect_error(plot(result, "tree"), "Choose from: planned, planned_ratios", class = "cdtrees_input_error")
})

test_that("a result is tested on new rows, and not on its own", {
  found <- fit(planned_trial(1), "y", "z", teacher = "grf", bootstraps = 0, set = list(grf.trees = 100))
  expect_identical(estimate(planned_trial(2), "y", "z", rules = found)$replication$verdict, "agrees")
  expect_error(estimate(planned_trial(1), "y", "z", rules = found), "rows that found", class = "cdtrees_input_error")
})
