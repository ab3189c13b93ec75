quick <- function(data, ...) fit(data, "y", "z", recipe = "paper", bootstraps = 0, set = list(grf.trees = 100), ...)

simulated <- function(rows = 400) {
  set.seed(3)
  trial <- data.frame(x = runif(rows), z = rep(c(TRUE, FALSE), rows / 2))
  trial$y <- 6 * trial$z * (trial$x > 0.5) + rnorm(rows)
  trial
}

test_that("types reach a teacher as they left", {
  trial <- simulated()
  trial[["site, \"gr\u00f6\u00dfe\" $(x)"]] <- factor(sample(c("007", "7", NA), 400, TRUE))
  trial$day <- as.Date("2024-01-01") + sample(c(0:20, NA), 400, TRUE)
  trial$at <- as.POSIXct("2024-01-01 01:00", tz = "Asia/Tokyo") + 3600 * sample(20, 400, TRUE)
  trial$wait <- as.difftime(sample(c(-1.5, 2, NA), 400, TRUE), units = "hours")
  seen <- tempfile()
  teacher <- list(fit = function(x) saveRDS(x, seen), predict = function(model, x) x$x)
  result <- suppressWarnings(quick(trial, teacher = teacher, threads = 1))
  x <- readRDS(seen)
  sent <- trial[match(x$x, trial$x), ]
  expect_equal(result$document$teacher, "script")
  expect_identical(names(x), setdiff(names(trial), c("y", "z")))
  expect_identical(x[1:3], sent[names(x)[1:3]], ignore_attr = "row.names")
  expect_equal(as.numeric(x$at) * 86400, as.numeric(sent$at), tolerance = 1e-12)
  expect_equal(as.double(x$wait, units = "hours"), as.double(sent$wait))
})

test_that("a result prints, predicts, exports and is saved", {
  trial <- simulated()
  result <- fit(trial, "y", "z", recipe = "whole", bootstraps = 0, treated = FALSE, observational = FALSE)
  expect_equal(result$document$formatVersion, 3)
  expect_equal(result$subgroups$estimate, c(0, -6), tolerance = 0.15)
  expect_identical(result$overall[["estimate"]], result$document$overall$estimate)
  expect_identical(result$evidence$feature, "x")
  expect_output(print(result), "x >= 0.")
  expect_output(print(summary(result)), "Tree")
  new <- data.frame(x = c(0.9, NA, 0.1), row.names = c("a", "b", "c"))
  expect_match(capture_warnings(labels <- predict(result, new)), "empty in 1 row", all = FALSE)
  expect_identical(row.names(labels), c("a", "b", "c"))
  expect_identical(labels$subgroup, c(2L, NA, 1L))
  expect_equal(labels$effect, result$subgroups$estimate[labels$subgroup])
  expect_match(to_sql(result, "mysql"), "`x`")
  folder <- tempfile()
  save_result(result, folder)
  expect_true(all(c("report.html", "rows.csv", "subgroups.csv") %in% list.files(folder)))
  expect_identical(read_result(folder), result)

  mine <- file.path(folder, c("charts/survival.svg", "rows.csv"))
  writeLines("mine", mine[1])
  save_result(result, folder)
  expect_error(quick(trial[0, ], out = folder), "survival.svg, which cdt did not write", class = "cdtrees_input_error")
  writeLines("mine", mine[2])
  expect_error(save_result(result, folder), "rows.csv, which has changed", class = "cdtrees_input_error")
  expect_identical(unlist(lapply(mine, readLines)), c("mine", "mine"))
})

test_that("waivers and what was settled are shown", {
  trial <- simulated()
  result <- fit(trial, "y", "z", bootstraps = 0, accept = "status")
  expect_identical(result$accepted, "status")
  expect_identical(result$settled, as.character(result$document$settled))
  expect_identical(result$replication$verdict, "agrees")
  trial$x <- trial$x * 100 + 100
  expect_error(predict(result, trial), "--accept units", class = "cdtrees_input_error")
  expect_length(unique(suppressWarnings(predict(result, trial, accept = "units"))$subgroup), 1)
})

test_that("each arm has its columns, and a policy its actions", {
  trial <- simulated()
  trial$z <- ifelse(trial$z, c("2", "2", "U", "U"), "1")
  trial$y <- trial$y * ifelse(trial$z == "U", -1, 1)
  result <- fit(
    trial, "y", "z",
    control = "1", arms = "all", policy = TRUE, cost = c("2" = 20, U = 20), value = 10, bootstraps = 0
  )
  last <- utils::tail(result$subgroups, 1)
  expect_equal(c(last$arms_2_estimate, last$arms_U_estimate), c(6, -6), tolerance = 0.2)
  expect_identical(predict(result, data.frame(x = c(0.1, 0.9)))$action, c("1", "2"))
})

test_that("strata are a vector, and propensities are named by arm", {
  trial <- cbind(simulated(), pa = 0.25, pc = 0.25, wave = 0:399 %/% 200, "site, town" = 0:399 %/% 4 %% 2)
  trial$z <- c("0", "a, b", "0", "c=1")
  arms <- function(...) {
    fit(trial, "y", "z", control = 0, arms = "all", covariates = "x", bootstraps = 0, latest_year = 2030, ...)$document
  }
  expect_identical(arms(strata = c("site, town", "wave"))$study$strata, "site, town,wave")
  columns <- arms(propensity = c("a, b" = "pa", "c=1" = "pc"))$columns
  expect_setequal(columns$name[grepl("propensity", columns$role)], c("pa", "pc"))
})

test_that("warnings, caveats and errors are R's", {
  trial <- simulated()
  trial$region <- sample(c("EU", "US", "N/A"), 400, TRUE)
  expect_warning(quick(trial), "\"N/A\" is read as missing", class = "cdtrees_warning")
  trial$region <- NULL
  trial$y[seq(1, 400, 10)] <- NA
  caught <- list()
  result <- withCallingHandlers(quick(trial, covariates = "x"), cdtrees_warning = function(warning) {
    if (inherits(warning, "cdtrees_caveat")) caught <<- c(caught, conditionMessage(warning))
    invokeRestart("muffleWarning")
  })
  expect_gt(length(result$caveats), 0)
  expect_identical(unlist(caught), result$caveats)
  expect_error(quick(trial, nonsense = 1), "--nonsense", class = "cdtrees_input_error")
  trial$x[7] <- Inf
  expect_error(quick(trial), "row 7 of the data frame", class = "cdtrees_input_error")
})

test_that("Java's own reason is given", {
  on.exit(Sys.unsetenv("CDT_OPTS"))
  Sys.setenv(CDT_OPTS = "-Xmx8gb")
  expect_error(quick(simulated()), "Invalid maximum heap size", class = "cdtrees_error")
  Sys.setenv(CDT_OPTS = "-XX:+UseG1GC -XX:+UseSerialGC")
  expect_error(quick(simulated()), "Multiple garbage collectors selected$", class = "cdtrees_error")
})

test_that("without Java it says how to get it", {
  before <- Sys.getenv(c("PATH", "JAVA_HOME"))
  on.exit(do.call(Sys.setenv, as.list(before)))
  Sys.setenv(PATH = tempdir(), JAVA_HOME = "")
  expect_error(quick(simulated()), "adoptium", class = "cdtrees_error")
})
