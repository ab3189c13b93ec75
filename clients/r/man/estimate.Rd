\name{estimate}
\alias{estimate}
\alias{plot.cdtrees}
\alias{print.cdtrees_chart}
\title{Planned subgroups, and a result's charts}
\description{
\code{estimate} gives the effect in subgroups that were named beforehand, or tests a stored result on new rows, by running
\code{cdt estimate}. \code{plot} shows a chart in the viewer or in a knitted page.
}
\usage{
estimate(data, outcome, treatment, ..., out = NULL)
\method{plot}{cdtrees}(x, chart = NULL, ..., file = NULL)
}
\arguments{
\item{data, outcome, treatment, out}{As in \code{\link{fit}}. There may be several outcomes.}
\item{\dots}{For \code{estimate}, the flags of \code{cdt estimate}: \code{by = c("sex", "age:50,65")},
\code{rule = "age >= 65 and sex = F"}, \code{plan} as a data frame or a file, and \code{rules} as a result or its path.}
\item{x}{A result.}
\item{chart}{A chart's name, such as \code{"planned_ratios"} or \code{"tree"}. By default it is the forest plot of the planned
subgroups, or else of the found ones.}
\item{file}{An SVG file to write it to instead.}
}
\value{
\code{estimate} returns a result, as \code{\link{fit}} does. Its \code{planned} is a data frame with a row for each level.
\code{plot} returns the chart's SVG text, which shows the chart when it is printed.
}
\examples{
set.seed(1)
simulated <- data.frame(age = runif(300, 20, 80), drug = rbinom(300, 1, 0.5))
simulated$change <- 4 * simulated$drug * (simulated$age > 50) + rnorm(300)
result <- estimate(simulated, outcome = "change", treatment = "drug", by = "age:40,60")
result$planned[c("label", "estimate", "interaction_p")]
}
