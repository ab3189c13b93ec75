# Subgroups that were named beforehand.

estimate <- function(data, outcome, treatment, ..., out = NULL) {
  run_study("estimate", data, substitute(outcome), parent.frame(), outcome, treatment, list(...), NULL, out)
}

# The command takes several outcomes in one word, and a plan or a stored result as a file.
with_plan <- function(options, command, folder) {
  if (command == "estimate") options[["outcome"]] <- paste(in_list(options[["outcome"]]), collapse = ",")
  if (is.data.frame(options[["plan"]])) {
    write_csv(lapply(options[["plan"]], as_utf8), file.path(folder, "plan.csv"))
    options[["plan"]] <- file.path(folder, "plan.csv")
  }
  if (inherits(options[["rules"]], "cdtrees")) {
    write_files(options[["rules"]]$files["result.json"], folder)
    options[["rules"]] <- file.path(folder, "result.json")
  }
  for (name in intersect(c("plan", "rules"), names(Filter(is.character, options)))) {
    options[[name]] <- path.expand(options[[name]])
  }
  options
}

# A row for each level, after its factor's fields.
planned_frame <- function(factors) {
  as_frame(do.call(c, lapply(factors, function(own) {
    about <- own[intersect(c("outcome", "arm", "factor", "prespecified", "scale"), names(own))]
    test <- list(interaction_p = own[["p"]], interaction_df = own[["df"]], trend_p = own[["trendP"]])
    lapply(own$groups, function(group) c(about, group, test))
  })))
}
