\name{fit}
\alias{fit}
\title{For whom does this treatment work?}
\description{
Finds the subgroups in which a treatment works differently, and estimates each one's effect, by running \code{cdt fit}.
}
\usage{
fit(data, outcome, treatment, ..., predict = NULL, out = NULL)
}
\arguments{
\item{data}{A data frame. Factors and strings are categories, and a factor keeps its order. Dates, times, durations
and \pkg{haven}'s value labels keep their kinds. Every other column is a covariate, so \code{exclude} any that was
measured after treatment.}
\item{outcome, treatment}{The names of those columns. The outcome may be a right-censored \code{Surv}: a column, or a
call such as \code{Surv(days, died)}.}
\item{\dots}{The flags of \code{cdt fit}, with \code{_} for \code{-}: \code{best = "low"}, \code{observational = TRUE},
\code{exclude = c("id", "notes")}, \code{set = list(grf.trees = 4000)}, \code{script = "my.R"}.
\code{accept} waives a check that stopped the analysis, and \code{value} gives a policy the worth of one unit of the
outcome. \code{strata} takes several columns, and with \code{arms}, \code{propensity} names a column for each:
\code{c(A = "p_a", B = "p_b")}.}
\item{predict}{A data frame of new rows, with every covariate, whose effects the teacher is to predict.}
\item{out}{A folder to save the result in, as \code{\link{save_result}} does.}
}
\details{
\code{teacher} also takes \code{list(fit = function(x, ...), predict = function(model, x))}, alone or in a list with ids.
Beside \code{"stack"}, it joins the stack.
The functions are those of a script. They run in another R, which has the attached packages but not the global
variables. After the data frame, \code{fit} may name any of \code{treatment}, \code{outcome}, \code{weights},
\code{clusters}, \code{propensities}, \code{expected_outcomes}, \code{control_outcomes}, \code{treated_outcomes} and
\code{seed}.

Errors have the class \code{cdtrees_error}, and also \code{cdtrees_input_error} if the caller can mend them. Warnings have
the class \code{cdtrees_warning}, and also \code{cdtrees_caveat} if they undermine the finding.

The package needs Java 17 or later. The environment variable \code{CDT_HOME} names another distribution of cdt to run,
and \code{CDT_OPTS} holds options for Java.
}
\value{
A list of class \code{cdtrees}, with \link[=predict.cdtrees]{methods}.
\item{subgroups}{A data frame of each subgroup's id, rule, counts and effect.}
\item{planned}{A data frame of any \link[=estimate]{planned subgroups}; or \code{NULL}.}
\item{evidence}{A data frame of the covariates, strongest first, with p-values that allow for all that was tried.}
\item{p}{The p-value of the hypothesis that the effect is the same for everyone.}
\item{overall}{The effect in all used rows.}
\item{caveats}{The warnings that undermine the finding.}
\item{accepted}{The checks that were waived.}
\item{settled}{What the data settled without an option, such as that the rows of one id are a cluster.}
\item{replication}{Whether the held-out rows bear the subgroups out, as a \code{verdict} and its \code{p}; or \code{NULL}.}
\item{predictions}{A data frame of each new row's \code{teacher_effect} and \code{subgroup}, with the row names of
\code{predict}; or \code{NULL}.}
\item{document}{All of \file{result.json}.}
}
\examples{
set.seed(1)
simulated <- data.frame(age = runif(300, 20, 80), drug = rbinom(300, 1, 0.5))
simulated$change <- 4 * simulated$drug * (simulated$age > 50) + rnorm(300)
result <- fit(simulated, outcome = "change", treatment = "drug", bootstraps = 0)
result
predict(result, data.frame(age = c(30, 70)))
}
