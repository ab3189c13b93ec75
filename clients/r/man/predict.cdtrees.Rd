\name{predict.cdtrees}
\alias{predict.cdtrees}
\alias{print.cdtrees}
\alias{summary.cdtrees}
\alias{to_sql}
\alias{save_result}
\alias{read_result}
\title{Show, apply and keep a result}
\description{
\code{print} shows what \code{cdt fit} prints, and \code{summary} adds the tree's diagnostics and its stability.
\code{save_result} writes what \code{cdt fit --out} does. It replaces an earlier result, and stops at a file of
anyone else's.
}
\usage{
\method{predict}{cdtrees}(object, newdata, ..., accept = NULL)
\method{print}{cdtrees}(x, ...)
\method{summary}{cdtrees}(object, ...)
to_sql(result, dialect = NULL, ...)
save_result(result, folder)
read_result(path)
}
\arguments{
\item{object, x, result}{What \code{\link{fit}} or \code{read_result} returned.}
\item{newdata}{A data frame with the columns that the rules test.}
\item{accept}{\code{"units"} waives the check that each column is in the study's unit.}
\item{dialect}{A database, such as \code{"postgres"} or \code{"sqlite"}.}
\item{folder}{Where to write \file{report.html}, \file{result.json} and the rest.}
\item{path}{A \file{result.json}, or the folder that holds it.}
\item{\dots}{For \code{to_sql}, other flags of \code{cdt export}.}
}
\value{
\code{predict} returns a data frame with each row's \code{subgroup}, and that subgroup's average \code{effect}.
Both are \code{NA} for a row that the study says nothing about.
\code{to_sql} returns one \code{CASE} expression that gives the same subgroups. \code{read_result} returns a result.
}
